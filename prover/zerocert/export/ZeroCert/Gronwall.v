(** A solution of a linear system of differential equations that vanishes at one point vanishes everywhere. *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals Lra Psatz List.
From Coquelicot Require Import Coquelicot.
Require Import ZeroCert.Syntax.
Import ListNotations.
Local Open Scope R_scope.

Section Interval.
Variables low high : R.

(** Gronwall's lemma. If [K] bounds the rate, [E t * exp (- K |t - x0|)] cannot grow away from [x0]. *)
Lemma gronwall (E rate : R -> R) x0 : low < x0 < high -> E x0 = 0 ->
  (forall x, low < x < high ->
     0 <= E x /\ continuous rate x /\ exists d : R, is_derive E x d /\ Rabs d <= rate x * E x) ->
  forall x, low < x < high -> E x = 0.
Proof.
  intros base start H x inside.
  assert (between : forall t, Rmin x0 x <= t <= Rmax x0 x -> low < t < high).
  { unfold Rmin, Rmax. destruct Rle_dec; intros; lra. }
  destruct (continuity_ab_maj rate _ _ (Rmin_Rmax x0 x)) as (top & highest & _).
  { intros t T. now apply continuity_pt_filterlim, H, between. }
  set (k := if Rle_dec x0 x then - rate top else rate top).
  set (damped t := E t * exp (k * t)).
  assert (slope : forall t, low < t < high -> is_derive damped t ((Derive E t + k * E t) * exp (k * t))).
  { intros t (_ & _ & d & D & _)%H. unfold damped. auto_derive; [now exists d|].
    change (fun u => E u) with E. ring. }
  destruct (MVT_gen damped x0 x (fun t => (Derive E t + k * E t) * exp (k * t))) as (c & C & mean).
  - intros t T. apply slope, between. lra.
  - intros t T. apply continuity_pt_filterlim, (ex_derive_continuous damped). eexists. now apply slope, between.
  - destruct (H c (between c C)) as (nonnegative & _ & d & D & bound%Rabs_le_between).
    unfold damped in mean. rewrite (is_derive_unique _ _ _ D), start in mean.
    assert (rate c * E c <= rate top * E c) by (apply Rmult_le_compat_r; auto).
    assert ((d + k * E c) * (x - x0) <= 0) by (unfold k; destruct Rle_dec; nra).
    assert (E x * exp (k * x) <= 0) by (generalize (exp_pos (k * c)); nra).
    destruct (H x inside) as [? _]. generalize (exp_pos (k * x)). nra.
Qed.

Fixpoint dot (cs qs : list (R -> R)) (x : R) : R :=
  match cs, qs with c :: cs, q :: qs => c x * q x + dot cs qs x | _, _ => 0 end.

Definition energy qs := dot qs qs.

Lemma energy_nonnegative qs x : 0 <= energy qs x.
Proof. unfold energy. induction qs; simpl; nra. Qed.

Lemma energy_zero qs x : energy qs x = 0 <-> all (fun q => q x = 0) qs.
Proof.
  induction qs as [|q qs IH]; simpl; [tauto|]. rewrite <- IH.
  generalize (energy_nonnegative qs x). unfold energy; simpl. intro. split.
  - intro. assert (q x * q x = 0) by nra. split; nra.
  - intros [-> ->]. ring.
Qed.

Lemma energy_continuous cs x : all (fun c : R -> R => continuous c x) cs -> continuous (energy cs) x.
Proof.
  induction cs as [|c cs IH]; [intro; apply continuous_const|]. intros [first others].
  apply (continuous_plus (fun x => c x * c x) (energy cs)); [now apply (continuous_mult c c)|auto].
Qed.

Lemma dot_bound p x cs : forall qs, Rabs (2 * p * dot cs qs x) <= p * p * energy cs x + energy qs x.
Proof.
  induction cs as [|c cs IH]; intros qs.
  - generalize (energy_nonnegative qs x). unfold energy; simpl. intro. apply Rabs_le; lra.
  - destruct qs as [|q qs].
    + generalize (energy_nonnegative (c :: cs) x) (Rle_0_sqr p). unfold energy, Rsqr; simpl.
      intros. apply Rabs_le; nra.
    + specialize (IH qs). apply Rabs_le_between in IH. unfold energy in *; simpl.
      generalize (Rle_0_sqr (p * c x - q x)) (Rle_0_sqr (p * c x + q x)). unfold Rsqr.
      intros. apply Rabs_le; lra.
Qed.

(** A function, and the coefficients of its derivative in terms of all the functions. *)
Definition row : Type := (R -> R) * list (R -> R).

Definition row_holds (qs : list (R -> R)) (x : R) (r : row) : Prop :=
  all (fun c : R -> R => continuous c x) (snd r) /\ is_derive (fst r) x (dot (snd r) qs x).

Fixpoint rate (rows : list row) (x : R) : R :=
  match rows with [] => 0 | r :: rest => (energy (snd r) x + 1) + rate rest x end.

Lemma energy_growth qs x rows :
  all (row_holds qs x) rows -> energy (map fst rows) x <= energy qs x ->
  continuous (rate rows) x /\
  exists d : R, is_derive (energy (map fst rows)) x d /\ Rabs d <= rate rows x * energy qs x.
Proof.
  induction rows as [|[p cs] rest IH].
  - unfold energy; simpl. split; [apply continuous_const|]. exists 0.
    split; [now auto_derive|apply Rabs_le; lra].
  - intros [[C D] others] smaller. simpl in C, D.
    change (p x * p x + energy (map fst rest) x <= energy qs x) in smaller.
    generalize (energy_nonnegative (map fst rest) x) (energy_nonnegative cs x). intros.
    destruct (IH others) as (C' & d & D' & bound%Rabs_le_between); [nra|]. split.
    + apply (continuous_plus (fun x => energy cs x + 1) (rate rest)); [|trivial].
      apply (continuous_plus (energy cs) (fun _ => 1)); [now apply energy_continuous|apply continuous_const].
    + exists (dot cs qs x * p x + p x * dot cs qs x + d). split.
      * apply (is_derive_plus (fun x => p x * p x) (energy (map fst rest))); [|trivial].
        now apply (Derive.is_derive_mult p p).
      * generalize (dot_bound (p x) x cs qs). intros term%Rabs_le_between.
        assert (p x * p x * energy cs x <= energy qs x * energy cs x) by nra. apply Rabs_le; simpl; lra.
Qed.

Theorem linear_system_zero rows x0 : let qs := map fst rows in
  low < x0 < high -> all (fun q => q x0 = 0) qs ->
  (forall x, low < x < high -> all (row_holds qs x) rows) ->
  forall x, low < x < high -> all (fun q => q x = 0) qs.
Proof.
  intros qs base start%energy_zero H x inside.
  apply energy_zero, (gronwall _ (rate rows) x0); trivial.
  intros t T. split; [apply energy_nonnegative|]. apply energy_growth; [auto|apply Rle_refl].
Qed.
End Interval.

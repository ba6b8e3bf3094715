(** Claims about functions that the user defines, on an interval around their base point. *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals Lra List.
From Coquelicot Require Import Coquelicot.
Require Import ZeroCert.Syntax ZeroCert.Calculus ZeroCert.Enclosure ZeroCert.Algebra.
Require Import ZeroCert.Steps ZeroCert.Claims ZeroCert.Gronwall.
Import ListNotations.
Local Open Scope R_scope.

(** The derivative of [unknown] is the combination of all the rows' unknowns, plus an evident zero. *)
Record equation := Row { unknown : expr; coefficients : list expr; remainder : expr }.

Inductive interval_step :=
| Pointwise (s : step)
| Differentiate (e : expr) (** [e] is zero throughout, so its derivative is *)
| Vanish (system : list equation) (initially : proof). (** the unknowns are zero at the base point *)

Fixpoint combination (cs qs : list expr) : expr :=
  match cs, qs with c :: cs, q :: qs => Add (Mul c q) (combination cs qs) | _, _ => Int 0 end.

(** Conditions [throughout] the interval and at its [base] point, along the variable [axis]. *)
Record setting := Setting { axis : nat; throughout : list condition; base : list condition }.

Section Check.
Variable given : setting.
Let k := axis given.

Definition row_passes (s : state) (qs : list expr) (r : equation) : bool :=
  evidently_regular (facts s) (unknown r) and forallb (evidently_regular (facts s)) (coefficients r) and
  evident (facts s) (Zero (remainder r)) and
  equal (algebra s) (derivative k (unknown r)) (Add (combination (coefficients r) qs) (remainder r)).

Definition zero_at_base (s : state) (p : proof) (es : list expr) : bool :=
  reaches p (assumed (base given) ++ facts s) (fun known => forallb (evident known) (map Zero es)).

Definition take_interval_step (s : state) (next : interval_step) : option state :=
  match next with
  | Pointwise next => take_step s next
  | Differentiate e =>
    if evident (facts s) (Zero e) and evidently_regular (facts s) e
    then Some (learn [Zero (derivative k e)] s) else None
  | Vanish system initially =>
    let qs := map unknown system in
    if forallb (row_passes s qs) system and zero_at_base s initially qs
    then Some (learn (map Zero qs) s) else None
  end.

Definition after (steps : list interval_step) (s : state) (test : state -> bool) : bool :=
  match run take_interval_step steps s with Some s => test s | None => false end.

Definition proves_throughout (gs : list expr) (steps : list interval_step) (c : claim) : bool :=
  after steps (start gs (assumed (throughout given))) (fun s => established c (facts s)).

(** After [steps] the claim has a meaning. Were it true, [consequences] and [absurd] would give 1 = 0. *)
Definition refutes_throughout (gs : list expr) (steps consequences : list interval_step) (absurd : proof) c :=
  after steps (start gs (assumed (throughout given))) (fun s =>
    meaningful c (facts s) and
    after consequences (learn [Zero (residual c)] s) (fun s => zero_at_base s absurd [Int 1])).

Section Soundness.
Variables (m : model) (low high : R).
Hypothesis base_inside : low < variable m k < high.
Hypothesis base_holds : all (holds m) (base given).

Definition holds_throughout (s : state) : Prop := forall x, low < x < high -> state_holds (move k m x) s.

Lemma zero_at_base_correct s p es :
  holds_throughout s -> zero_at_base s p es = true -> all (fact_holds m) (map Zero es).
Proof.
  intros H P. destruct (H _ base_inside) as [known _]. rewrite move_here in known.
  destruct (reaches_correct m _ _ _ P) as (found & K & T).
  - apply all_app. split; [now apply assumed_correct|trivial].
  - exact (all_tested _ _ _ (evident_correct _ m K) T).
Qed.

Lemma eval_combination x cs : forall qs,
  eval (move k m x) (combination cs qs) = dot (map (along k m) cs) (map (along k m) qs) x.
Proof. induction cs as [|c cs IH]; intros [|q qs]; trivial. simpl. now rewrite IH. Qed.

Definition row_of (r : equation) : row := (along k m (unknown r), map (along k m) (coefficients r)).

Lemma row_correct s qs r x :
  state_holds (move k m x) s -> row_passes s qs r = true -> row_holds (map (along k m) qs) x (row_of r).
Proof.
  intros [K T] [Q [C [Z E]%andb_prop]%andb_prop]%andb_prop. split; simpl.
  - apply all_spec. intros f (c & <- & inside)%in_map_iff. rewrite forallb_forall in C.
    eauto using regular_continuous, evidently_regular_correct.
  - eapply is_derive_eq; [eauto using derivative_along, evidently_regular_correct|].
    unfold along at 1. rewrite (equal_correct _ _ _ _ T E). evaluate.
    rewrite (evident_correct _ _ K _ Z : eval _ _ = 0), eval_combination. apply Rplus_0_r.
Qed.

Lemma zeros_along x qs :
  all (fun q => q x = 0) (map (along k m) qs) <-> all (fact_holds (move k m x)) (map Zero qs).
Proof. induction qs; simpl; [tauto|]. now rewrite IHqs. Qed.

Lemma derivative_of_zero e x : low < x < high -> regular (move k m x) e ->
  (forall t, low < t < high -> along k m e t = 0) -> along k m (derivative k e) x = 0.
Proof.
  intros inside R Z. rewrite <- (is_derive_unique _ _ _ (derivative_along k m e x R)), <- (Derive_const 0 x).
  apply Derive_ext_loc, (locally_interval _ x low high); simpl; intros; auto; lra.
Qed.

Theorem interval_step_correct s next s' :
  holds_throughout s -> take_interval_step s next = Some s' -> holds_throughout s'.
Proof.
  intro H. destruct next as [next|e|system initially]; cbn [take_interval_step].
  - intros E x inside. eauto using step_correct.
  - guarded E. apply andb_prop in E as [Z R].
    intros [= <-] x inside. apply learn_holds; [|auto]. split; [|exact Logic.I].
    apply derivative_of_zero; [trivial|exact (evidently_regular_correct _ _ (proj1 (H x inside)) _ R)|].
    intros t T. exact (evident_correct _ _ (proj1 (H t T)) _ Z).
  - guarded E. apply andb_prop in E as [rows initial].
    intros [= <-] x inside. apply learn_holds; [|auto]. apply zeros_along.
    assert (unknowns : map fst (map row_of system) = map (along k m) (map unknown system)) by now rewrite !map_map.
    rewrite <- unknowns. apply (linear_system_zero low high _ (variable m k)); trivial; rewrite unknowns.
    + apply zeros_along. rewrite move_here. eauto using zero_at_base_correct.
    + intros t T. apply all_spec. intros r (e & <- & member)%in_map_iff.
      rewrite forallb_forall in rows. eauto using row_correct.
Qed.

Lemma after_correct steps s test :
  holds_throughout s -> after steps s test = true -> exists s', holds_throughout s' /\ test s' = true.
Proof.
  unfold after. destruct run as [s'|] eqn:E; [|discriminate].
  eauto using (run_preserves _ _ interval_step_correct).
Qed.
End Soundness.

(** The hypotheses that both theorems share, and then [Q]. The base point is [m]'s value of the axis. *)
Definition supposing (m : model) (low high : R) (Q : Prop) : Prop :=
  low < variable m k < high ->
  (forall x, low < x < high -> conjunction (holds (move k m x)) (throughout given)) ->
  implies (holds m) (base given) Q.

Definition true_between (m : model) (low high : R) (c : claim) : Prop :=
  forall x, low < x < high -> true_in (move k m x) c.

Lemma start_throughout m low high gs :
  (forall x, low < x < high -> conjunction (holds (move k m x)) (throughout given)) ->
  holds_throughout m low high (start gs (assumed (throughout given))).
Proof. intros H x inside. now apply start_holds, assumed_correct, conjunction_all, H. Qed.

Theorem solution_identity gs steps c : proves_throughout gs steps c = true ->
  forall m low high, supposing m low high (true_between m low high c).
Proof.
  intros P m low high inside H%(start_throughout m low high gs). apply implies_all. intros B x X.
  destruct (after_correct m low high inside B _ _ _ H P) as (s & S & E).
  exact (established_correct _ c _ (proj1 (S x X)) E).
Qed.

Theorem solution_refutation gs steps consequences absurd c :
  refutes_throughout gs steps consequences absurd c = true ->
  forall m low high, supposing m low high (~ true_between m low high c).
Proof.
  intros P m low high inside H%(start_throughout m low high gs). apply implies_all. intros B claimed.
  destruct (after_correct m low high inside B _ _ _ H P) as (s & S & [M P']%andb_prop).
  apply (after_correct m low high inside B) in P' as (s' & S' & Z).
  - destruct (zero_at_base_correct m low high inside B _ _ _ S' Z) as [one _]. simpl in one. lra.
  - intros x X. apply learn_holds; [|auto]. split; [|exact Logic.I].
    apply (residual_correct _ c _ (proj1 (S x X)) M), claimed, X.
Qed.
End Check.

Global Strategy expand [supposing true_between].

(** * The hypotheses can all hold at the base point *)

(** The polynomial with the given derivatives at [x0]. *)
Fixpoint jet (x0 : R) (values : list R) (x : R) : R :=
  match values with [] => 0 | v :: rest => v + RInt (jet x0 rest) x0 x end.

Lemma jet_derive x0 values : forall x : R, is_derive (jet x0 values) x (jet x0 (tl values) x).
Proof.
  induction values as [|v rest IH]; intro x; [apply @is_derive_const|].
  assert (C : forall t, continuous (jet x0 rest) t).
  { intro t. apply (ex_derive_continuous (jet x0 rest)). eexists. apply IH. }
  simpl. auto_derive; [|apply Rmult_1_l]. split; [now apply @ex_RInt_continuous|].
  split; [|trivial]. apply filter_forall. intro t. apply continuity_pt_filterlim, C.
Qed.

Lemma jet_derive_n x0 values n : forall x, Derive_n (jet x0 values) n x = jet x0 (Nat.iter n (@tl R) values) x.
Proof.
  induction n as [|n IH]; intro x; [trivial|]. simpl. rewrite (Derive_ext _ _ _ IH).
  apply is_derive_unique, jet_derive.
Qed.

Lemma jet_value x0 values n : Derive_n (jet x0 values) n x0 = nth n values 0.
Proof.
  rewrite jet_derive_n. transitivity (nth 0 (Nat.iter n (@tl R) values) 0).
  - destruct Nat.iter; [trivial|]. simpl. rewrite RInt_point. apply Rplus_0_r.
  - rewrite <- (Nat.add_0_r n) at 2. generalize 0%nat. induction n as [|n IH]; intro j; [trivial|].
    rewrite Nat.add_succ_comm, <- IH. simpl. destruct Nat.iter; [now destruct j|trivial].
Qed.

Fixpoint constant (e : expr) : bool :=
  match e with
  | Int _ | Pi => true
  | Unary _ a | Pow a _ => constant a
  | Binary _ a b => constant a and constant b
  | _ => false
  end.

Lemma constant_correct m m' e : constant e = true -> eval m e = eval m' e.
Proof. induction e; simpl; intro; passed; try discriminate; f_equal; auto. Qed.

(** A point, and for each function its base point and the values of its derivatives there. *)
Record sample := Sample { coordinates : list expr; jets : list (expr * list expr) }.

Definition number : expr -> R := eval (model_of [] []).
Definition jet_of (s : sample) (f : nat) := nth f (jets s) (Int 0, []).

Definition sampled (s : sample) : model :=
  Model (fun f => jet (number (fst (jet_of s f))) (map number (snd (jet_of s f))))
        (variable (point (coordinates s))).

(** Facts that hold in [sampled s] by its construction. *)
Definition built_in (s : sample) (f : fact) : bool :=
  match f with
  | Differentiable _ _ _ => true
  | Zero (Sub (Var k) v) => constant v and same v (nth k (coordinates s) (Int 0))
  | Zero (Sub (App f n a) v) =>
    constant a and constant v and same a (fst (jet_of s f)) and same v (nth n (snd (jet_of s f)) (Int 0))
  | _ => false
  end.

Lemma built_in_correct s f : built_in s f = true -> fact_holds (sampled s) f.
Proof.
  destruct f as [| | |[| | | |[] [k| | | | | |f n a|] v| | |]|f n a]; try discriminate; cbn [built_in].
  - intros [V E%same_eq]%andb_prop. apply Rminus_diag_eq. rewrite (constant_correct _ (model_of [] []) v V), E.
    exact (map_nth number _ (Int 0) k).
  - intros [A [V [Ea%same_eq Ev%same_eq]%andb_prop]%andb_prop]%andb_prop. apply Rminus_diag_eq. evaluate.
    rewrite (constant_correct _ (model_of [] []) a A), (constant_correct _ (model_of [] []) v V), Ea, Ev.
    etransitivity; [apply jet_value|exact (map_nth number _ (Int 0) n)].
  - intros _. simpl. eapply ex_derive_ext; [intro; symmetry; apply jet_derive_n|]. eexists. apply jet_derive.
Qed.

Definition satisfies (s : sample) (known : list fact) (p : proof) (cs : list condition) : bool :=
  forallb (built_in s) known and reaches p known (fun found => forallb (evident found) (assumed cs)).

Theorem sample_satisfies s known p cs : satisfies s known p cs = true -> conjunction (holds (sampled s)) cs.
Proof.
  intros [B%(all_tested _ _ _ (built_in_correct s)) P]%andb_prop.
  destruct (reaches_correct _ _ _ _ P B) as (found & K & T).
  apply conjunction_all, assumed_correct, (all_tested _ _ _ (evident_correct _ _ K) T).
Qed.

(** From a checked proof to a theorem: identities, antiderivatives and counterexamples. *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals Lra Psatz List.
From Coquelicot Require Import Coquelicot.
Require Import ZeroCert.Syntax ZeroCert.Calculus ZeroCert.Enclosure ZeroCert.Algebra ZeroCert.Steps.
Import ListNotations.
Local Open Scope R_scope.

(** * Hypotheses *)

Inductive condition :=
| Less (a b : expr) | AtMost (a b : expr) | Unequal (a b : expr) | Equal (a b : expr)
| HasDerivative (f n : nat) (a : expr) | DerivativeIs (f n : nat) (a v : expr).

Definition holds (m : model) (c : condition) : Prop :=
  match c with
  | Less a b => eval m a < eval m b
  | AtMost a b => eval m a <= eval m b
  | Unequal a b => eval m a <> eval m b
  | Equal a b => eval m a = eval m b
  | HasDerivative f n a => ex_derive (Derive_n (function m f) n) (eval m a)
  | DerivativeIs f n a v => is_derive (Derive_n (function m f) n) (eval m a) (eval m v)
  end.

Global Strategy expand [holds implies conjunction].

Definition difference a b := if same b (Int 0) then a else Sub a b.

Lemma eval_difference m a b : eval m (difference a b) = eval m a - eval m b.
Proof. unfold difference. destruct same eqn:E; [rewrite (same_eq _ _ E); simpl; lra|trivial]. Qed.

Definition facts_of (c : condition) : list fact :=
  match c with
  | Less a b => [Positive (difference b a)]
  | AtMost a b => [Nonnegative (difference b a)]
  | Unequal a b => [Nonzero (difference a b)]
  | Equal a b => [Zero (difference a b)]
  | HasDerivative f n a => [Differentiable f n a]
  | DerivativeIs f n a v => [Differentiable f n a; Zero (difference (App f (S n) a) v)]
  end.

Definition assumed : list condition -> list fact := flat_map facts_of.

Lemma facts_of_correct m c : holds m c <-> all (fact_holds m) (facts_of c).
Proof.
  destruct c; cbn [holds facts_of all fact_holds]; rewrite ?eval_difference;
    try (split; [split; [lra|trivial]|intros []; lra]); [tauto|]. split.
  - intro H. repeat split; [eexists; exact H|]. now apply Rminus_diag_eq, is_derive_unique.
  - intros (D & <-%Rminus_diag_uniq & _). now apply Derive_correct.
Qed.

Lemma assumed_correct m cs : all (holds m) cs <-> all (fact_holds m) (assumed cs).
Proof. induction cs; simpl; [tauto|]. now rewrite all_app, IHcs, facts_of_correct. Qed.

(** * Claims *)

Inductive claim := Equation (a b : expr) | Antiderivative (k : nat) (a b : expr).

Definition true_in (m : model) (c : claim) : Prop :=
  match c with
  | Equation a b => eval m a = eval m b
  | Antiderivative k a b => is_derive (fun t => eval (move k m t) a) (variable m k) (eval m b)
  end.

Global Strategy expand [true_in].

Definition as_written (c : claim) : expr :=
  match c with Equation a b => Sub a b | Antiderivative k a b => Sub (Diff k a) b end.

Definition residual (c : claim) : expr := carried_out (as_written c).

(** The derivatives in the claim exist. *)
Definition meaningful (c : claim) (known : list fact) : bool :=
  well_nested (as_written c) and forallb (evidently_regular known) (differentiated (as_written c)).

Lemma residual_correct m c known :
  all (fact_holds m) known -> meaningful c known = true -> true_in m c <-> eval m (residual c) = 0.
Proof.
  intros K [W R%(all_tested _ _ _ (evidently_regular_correct _ m K))]%andb_prop.
  unfold residual. rewrite <- carried_out_correct by trivial. destruct c as [a b|k a b]; [simpl; lra|].
  apply andb_prop in W as [W _]. apply (all_app _ (differentiated (Diff k a))) in R as [R _].
  assert (D := carried_out_derive k a m W R). split.
  - intro H. now apply Rminus_diag_eq, is_derive_unique.
  - intro H. apply (Rminus_diag_uniq (eval m (Diff k a)) (eval m b)) in H.
    cbn [true_in]. rewrite <- H. apply Derive_correct. eexists. exact D.
Qed.

Definition established (c : claim) (known : list fact) : bool :=
  meaningful c known and evident known (Zero (residual c)).

Lemma established_correct m c known : all (fact_holds m) known -> established c known = true -> true_in m c.
Proof.
  intros K [M Z]%andb_prop. apply (residual_correct m c known K M), (evident_correct known m K _ Z).
Qed.

Definition proves (p : proof) (cs : list condition) (c : claim) : bool := reaches p (assumed cs) (established c).

Lemma proves_correct p cs c m : proves p cs c = true -> all (holds m) cs -> true_in m c.
Proof.
  intros P H%assumed_correct. destruct (reaches_correct m _ _ _ P H) as (found & K & E).
  exact (established_correct m c found K E).
Qed.

Theorem identity p cs c : proves p cs c = true -> forall m, implies (holds m) cs (true_in m c).
Proof. intros P m. now apply implies_all, (proves_correct p). Qed.

(** * At a point *)

(** Where this is positive, the condition holds. *)
Definition margin (c : condition) : expr :=
  match c with
  | Less a b | AtMost a b => difference b a
  | Unequal a b => Pow (difference a b) 2
  | _ => Int 0
  end.

Lemma margins_correct m cs : all (fun e => 0 < eval m e) (map margin cs) -> all (holds m) cs.
Proof.
  induction cs as [|c rest IH]; [trivial|]. intros [H others]. split; [|auto].
  destruct c; simpl in *; rewrite ?eval_difference in H; try lra. nra.
Qed.

Definition hold_at (bits : positive) (coordinates : list expr) (cs : list condition) : bool :=
  all_positive bits (around bits coordinates) (map margin cs).

Lemma hold_at_correct bits coordinates cs :
  hold_at bits coordinates cs = true -> all (fun e => 0 < eval (point coordinates) e) (map margin cs).
Proof. apply all_positive_correct, around_correct. Qed.

Theorem satisfied bits coordinates cs :
  hold_at bits coordinates cs = true -> conjunction (holds (point coordinates)) cs.
Proof. intros H%hold_at_correct. now apply conjunction_all, margins_correct. Qed.

Definition refutes (bits : positive) (coordinates : list expr) (cs : list condition) (c : claim) : bool :=
  meaningful c (assumed cs) and hold_at bits coordinates (Unequal (residual c) (Int 0) :: cs).

Theorem counterexample bits coordinates cs c : refutes bits coordinates cs c = true ->
  let m := point coordinates in fold_right (fun h rest => holds m h /\ rest) (~ true_in m c) cs.
Proof.
  intros [M [differs H]%hold_at_correct%margins_correct]%andb_prop m.
  assert (false : ~ true_in m c).
  { rewrite (residual_correct m c (assumed cs)); [trivial|now apply assumed_correct|trivial]. }
  clear M. induction cs; simpl in *; tauto.
Qed.

(** * Near a point *)

(** [P] holds near [m], in the variables [ks] one after another. *)
Fixpoint near (ks : list nat) (m : model) (P : model -> Prop) : Prop :=
  match ks with [] => P m | k :: rest => nearby k m (fun m => near rest m P) end.

Global Strategy expand [near nearby].

Lemma positive_near (P : model -> Prop) es : forallb elementary es = true ->
  (forall m, all (fun e => 0 < eval m e) es -> P m) ->
  forall ks m, all (fun e => regular m e /\ 0 < eval m e) es -> near ks m P.
Proof.
  rewrite forallb_forall. intros E enough. induction ks as [|k rest IH]; intros m H; rewrite all_spec in H.
  - apply enough, all_spec. now intros e [_ positive]%H.
  - apply (filter_imp _ _ (fun t => IH (move k m t))).
    apply (nearby_all k m (fun m e => regular m e /\ 0 < eval m e)). intros e inside.
    destruct (H e inside). apply nearby_and; [auto using regular_nearby|].
    apply (stays_in k m e (fun u => 0 < u)); auto using open_gt.
Qed.

Definition proves_near (bits : positive) (coordinates : list expr) (p : proof) (cs : list condition) (c : claim) :=
  let margins := map margin cs in
  hold_at bits coordinates cs and forallb elementary margins and
  reaches p (assumed cs) (fun known => established c known and forallb (evidently_regular known) margins).

Theorem local_identity bits coordinates p cs c : proves_near bits coordinates p cs c = true ->
  near (seq 0 (length coordinates)) (point coordinates) (fun m => true_in m c).
Proof.
  intros [positive%hold_at_correct [E P]%andb_prop]%andb_prop.
  assert (F := fun m H => reaches_correct m _ _ _ P (proj1 (assumed_correct m cs) (margins_correct m cs H))).
  apply (positive_near _ _ E).
  - intros m (found & K & [T _]%andb_prop)%F. exact (established_correct m c found K T).
  - destruct (F _ positive) as (found & K & [_ T]%andb_prop).
    apply (all_tested _ _ _ (evidently_regular_correct _ _ K)) in T. rewrite all_spec in *. auto.
Qed.

(** Have the kernel run a check, at [Qed]. *)
Ltac run_check := vm_cast_no_check (eq_refl true).

(** Signs at a point, by interval arithmetic.

    The floating-point numbers are built on [Z]: machine integers would be faster, but they bring axioms. *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals Lra Psatz List.
From Interval Require Import Xreal Interval Float_full Specific_ops Specific_stdz.
Require Import ZeroCert.Syntax.
Local Open Scope R_scope.

Module F := SpecificFloat StdZRadix2.
Module I := FloatIntervalFull F.

Definition encloses (i : I.type) (x : R) : Prop := contains (I.convert i) (Xreal x).

Lemma encloses_anything x : encloses I.nai x.
Proof. exact Logic.I. Qed.

(* Where Interval leaves a function undefined its enclosure is everything, so it holds Coq's value too. *)
Local Lemma undefined_encloses i x : contains (I.convert i) Xnan -> encloses i x.
Proof. unfold encloses. now destruct (I.convert i). Qed.

Lemma asin_by_atan u : 0 < 1 - u ^ 2 -> asin u = atan (u / sqrt (1 - u ^ 2)).
Proof. intro. rewrite asin_atan, Rsqr_pow2; [trivial|nra]. Qed.

Lemma acos_by_asin u : 0 < 1 - u ^ 2 -> acos u = PI / 2 - asin u.
Proof. intro. apply acos_asin. nra. Qed.

Definition above_zero (i : I.type) : bool := match I.sign_strict i with Xgt => true | _ => false end.

Lemma above_zero_correct i x : encloses i x -> above_zero i = true -> 0 < x.
Proof.
  unfold above_zero. intro H. generalize (I.sign_strict_correct i).
  destruct (I.sign_strict i); try discriminate. intros S _. apply (S _ H).
Qed.

Section Precision.
Variable bits : positive.
Let p := F.PtoP bits.

Definition on_connective (c : connective) : I.type -> I.type -> I.type :=
  match c with Plus => I.add p | Minus => I.sub p | Times => I.mul p | Over => I.div p end.

Lemma on_connective_correct c i j x y :
  encloses i x -> encloses j y -> encloses (on_connective c i j) (apply_connective c x y).
Proof.
  intros X Y. destruct c.
  - exact (I.add_correct p _ _ _ _ X Y).
  - exact (I.sub_correct p _ _ _ _ X Y).
  - exact (I.mul_correct p _ _ _ _ X Y).
  - generalize (I.div_correct p _ _ _ _ X Y). simpl. unfold Xdiv'.
    destruct (is_zero y); auto using undefined_encloses.
Qed.

Definition on_power (i : I.type) (n : nat) : I.type := I.power_int p i (Z.of_nat n).

Lemma on_power_correct i x n : encloses i x -> encloses (on_power i n) (x ^ n).
Proof.
  intro X. generalize (I.power_int_correct p (Z.of_nat n) _ _ X).
  destruct n; [trivial|]. cbn [Z.of_nat Xpower_int Xbind Xpower_int']. now rewrite SuccNat2Pos.id_succ.
Qed.

Definition on_operator (o : operator) (i : I.type) : I.type :=
  match o with
  | Neg => I.neg i | Inv => I.inv p i | Exp => I.exp p i | Ln => I.ln p i | Sqrt => I.sqrt p i
  | Abs => I.abs i | Sin => I.sin p i | Cos => I.cos p i | Atan => I.atan p i
  | Asin | Acos =>
    let radicand := on_connective Minus (I.fromZ p 1) (on_power i 2) in
    if above_zero radicand then
      let angle := I.atan p (on_connective Over i (I.sqrt p radicand)) in
      match o with
      | Asin => angle
      | _ => on_connective Minus (on_connective Over (I.pi p) (I.fromZ p 2)) angle
      end
    else I.nai
  end.

Lemma on_operator_correct o i x : encloses i x -> encloses (on_operator o i) (apply_operator o x).
Proof.
  intro X.
  assert (radicand := on_connective_correct Minus _ _ _ _ (I.fromZ_correct p 1) (on_power_correct _ _ 2 X)).
  assert (angle := I.atan_correct p _ _ (on_connective_correct Over _ _ _ _ X (I.sqrt_correct p _ _ radicand))).
  destruct o; cbn [on_operator apply_operator].
  - exact (I.neg_correct _ _ X).
  - generalize (I.inv_correct p _ _ X). simpl. unfold Xinv'. destruct (is_zero x); auto using undefined_encloses.
  - exact (I.exp_correct p _ _ X).
  - generalize (I.ln_correct p _ _ X). simpl. unfold Xln'. destruct (is_positive x); auto using undefined_encloses.
  - exact (I.sqrt_correct p _ _ X).
  - exact (I.abs_correct _ _ X).
  - exact (I.sin_correct p _ _ X).
  - exact (I.cos_correct p _ _ X).
  - exact (I.atan_correct p _ _ X).
  - destruct above_zero eqn:E; [|apply encloses_anything].
    rewrite asin_by_atan by exact (above_zero_correct _ _ radicand E). exact angle.
  - destruct above_zero eqn:E; [|apply encloses_anything].
    rewrite acos_by_asin, asin_by_atan by exact (above_zero_correct _ _ radicand E).
    apply (on_connective_correct Minus); [|exact angle].
    apply (on_connective_correct Over); [apply I.pi_correct|apply I.fromZ_correct].
Qed.

(** Enclosures of variables, and of the function values met so far: each is computed once. *)
Definition cache := list (expr * I.type).
Definition cache_holds (m : model) (c : cache) : Prop := forall e i, In (e, i) c -> encloses i (eval m e).

Fixpoint enclose (c : cache) (e : expr) : I.type :=
  match e with
  | Int z => I.fromZ p z
  | Pi => I.pi p
  | Binary o a b => on_connective o (enclose c a) (enclose c b)
  | Pow a n => on_power (enclose c a) n
  | _ => match lookup e c with Some i => i | None => I.nai end
  end.

Fixpoint remember (c : cache) (e : expr) : cache :=
  match e with
  | Unary o a => if lookup e c then c else let c := remember c a in (e, on_operator o (enclose c a)) :: c
  | Binary _ a b => remember (remember c a) b
  | Pow a _ => remember c a
  | _ => c
  end.

Lemma enclose_correct m c e : cache_holds m c -> encloses (enclose c e) (eval m e).
Proof.
  intro H. induction e; cbn [enclose];
    try (destruct lookup eqn:E; [apply H, lookup_in, E|apply encloses_anything]).
  - apply I.fromZ_correct.
  - apply I.pi_correct.
  - now apply on_connective_correct.
  - now apply on_power_correct.
Qed.

Lemma remember_correct m e : forall c, cache_holds m c -> cache_holds m (remember c e).
Proof.
  induction e; intros known H; cbn [remember]; auto.
  destruct lookup; [trivial|]. intros e' i [[= <- <-]|earlier]; [|now apply (IHe known)].
  apply on_operator_correct, enclose_correct. auto.
Qed.

(** Every expression of the list is positive, wherever the variables lie in their enclosures. *)
Fixpoint all_positive (c : cache) (es : list expr) : bool :=
  match es with
  | nil => true
  | e :: rest => let c := remember c e in above_zero (enclose c e) and all_positive c rest
  end.

Theorem all_positive_correct m es : forall c,
  cache_holds m c -> all_positive c es = true -> all (fun e => 0 < eval m e) es.
Proof.
  induction es as [|e rest IH]; simpl; [trivial|]. intros c H T; passed.
  apply (remember_correct m e) in H. eauto using above_zero_correct, enclose_correct.
Qed.

(** The point whose coordinates are the given constants. *)
Definition point (coordinates : list expr) : model :=
  model_of nil (map (eval (model_of nil nil)) coordinates).

Definition around (coordinates : list expr) : cache :=
  map (fun k => let e := nth k coordinates (Int 0) in (Var k, enclose (remember nil e) e))
      (seq 0 (length coordinates)).

Lemma around_correct coordinates : cache_holds (point coordinates) (around coordinates).
Proof.
  intros e i (k & [= <- <-] & _)%in_map_iff. simpl.
  change 0 with (eval (model_of nil nil) (Int 0)). rewrite map_nth.
  now apply enclose_correct, remember_correct.
Qed.
End Precision.

(** Symbolic differentiation, and where it is right. *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals Lra Psatz List.
From Coquelicot Require Import Coquelicot.
Require Import ZeroCert.Syntax.
Local Open Scope R_scope.

(** * The derivative *)

Definition sum a b := if same a (Int 0) then b else if same b (Int 0) then a else Add a b.
Definition scaled a b := if same a (Int 0) then Int 0 else Mul a b.

Lemma eval_sum m a b : eval m (sum a b) = eval m a + eval m b.
Proof.
  unfold sum. destruct (same a _) eqn:A; [|destruct (same b _) eqn:B];
    rewrite ?(same_eq _ _ A), ?(same_eq _ _ B); simpl; ring.
Qed.

Lemma eval_scaled m a b : eval m (scaled a b) = eval m a * eval m b.
Proof. unfold scaled. destruct (same a _) eqn:A; rewrite ?(same_eq _ _ A); simpl; ring. Qed.

Definition one_minus_square a := Sub (Int 1) (Pow a 2).
Definition one_plus_square a := Add (Int 1) (Pow a 2).

(** The derivative of an operator, at [a]. *)
Definition slope (o : operator) (a : expr) : expr :=
  match o with
  | Neg => Int (-1)
  | Inv => Neg (Pow (Inv a) 2)
  | Exp => Exp a
  | Ln => Inv a
  | Sqrt => Div (Inv (Sqrt a)) (Int 2)
  | Abs => Div (Abs a) a
  | Sin => Cos a
  | Cos => Neg (Sin a)
  | Atan => Inv (one_plus_square a)
  | Asin => Inv (Sqrt (one_minus_square a))
  | Acos => Neg (Inv (Sqrt (one_minus_square a)))
  end.

Fixpoint derivative (k : nat) (e : expr) : expr :=
  let d := derivative k in
  match e with
  | Var j => if Nat.eqb j k then Int 1 else Int 0
  | Int _ | Pi => Int 0
  | Unary o a => scaled (d a) (slope o a)
  | Add a b => sum (d a) (d b)
  | Sub a b => sum (d a) (scaled (d b) (Int (-1)))
  | Mul a b => sum (scaled (d a) b) (scaled (d b) a)
  | Div a b => sum (scaled (d a) (Inv b)) (scaled (scaled (d b) (slope Inv b)) a)
  | Pow a n => scaled (d a) (Mul (Int (Z.of_nat n)) (Pow a (pred n)))
  | App f n a => scaled (d a) (App f (S n) a)
  | Diff _ _ => Int 0 (* never regular: see [carried_out] *)
  end.

(** The open set on which an operator is differentiable. *)
Definition domain (o : operator) (u : R) : Prop :=
  match o with
  | Inv | Abs => u <> 0
  | Ln | Sqrt => 0 < u
  | Asin | Acos => 0 < 1 - u ^ 2
  | _ => True
  end.

(** Every argument in [e] lies in its function's domain. *)
Fixpoint regular (m : model) (e : expr) : Prop :=
  match e with
  | Var _ | Int _ | Pi => True
  | Unary o a => regular m a /\ domain o (eval m a)
  | Div a b => regular m a /\ regular m b /\ eval m b <> 0
  | Binary _ a b => regular m a /\ regular m b
  | Pow a _ => regular m a
  | App f n a => regular m a /\ ex_derive (Derive_n (function m f) n) (eval m a)
  | Diff _ _ => False
  end.

Lemma is_derive_eq (f : R -> R) (x a b : R) : is_derive f x a -> a = b -> is_derive f x b.
Proof. now intros H <-. Qed.

Lemma chain_rule (f u : R -> R) (x du df : R) :
  is_derive u x du -> is_derive f (u x) df -> is_derive (fun t => f (u t)) x (du * df).
Proof. intros Hu Hf. exact (is_derive_comp f u x df du Hf Hu). Qed.

Lemma is_derive_asin u : 0 < 1 - u ^ 2 -> is_derive asin u (/ sqrt (1 - u ^ 2)).
Proof.
  intro H. assert (range : -1 < u < 1) by nra.
  apply is_derive_Reals, (derive_pt_eq_1 _ _ _ (derivable_pt_asin u range)).
  rewrite derive_pt_asin, Rsqr_pow2. apply Rmult_1_l.
Qed.

Lemma is_derive_acos u : 0 < 1 - u ^ 2 -> is_derive acos u (- / sqrt (1 - u ^ 2)).
Proof.
  intro H. assert (range : -1 < u < 1) by nra.
  apply is_derive_Reals, (derive_pt_eq_1 _ _ _ (derivable_pt_acos u range)).
  rewrite derive_pt_acos, Rsqr_pow2. unfold Rdiv; ring.
Qed.

Lemma slope_correct m o a :
  domain o (eval m a) -> is_derive (apply_operator o) (eval m a) (eval m (slope o a)).
Proof.
  destruct o; cbn [domain slope one_minus_square one_plus_square]; evaluate; intro H;
    try (now apply is_derive_asin); try (now apply is_derive_acos);
    auto_derive; trivial; try (now field).
  - field. lra.
  - generalize (sqrt_lt_R0 _ H). intro. field. lra.
  - destruct (Rdichotomy _ _ H).
    + rewrite sign_eq_m1, Rabs_left by trivial. now field.
    + rewrite sign_eq_1, Rabs_right by lra. now field.
  - simpl. field. nra.
Qed.

(** [e] as a function of the variable [k] alone. *)
Definition along (k : nat) (m : model) (e : expr) (t : R) : R := eval (move k m t) e.

Theorem derivative_along k m e x :
  regular (move k m x) e -> is_derive (along k m e) x (along k m (derivative k e) x).
Proof.
  unfold along.
  induction e as [j|z| |o a IH|[] a IHa b IHb|a IH n|f n a IH|]; cbn [regular derivative];
    intro H; rewrite ?eval_sum, ?eval_scaled.
  - simpl. destruct (Nat.eqb j k); [apply @is_derive_id|apply @is_derive_const].
  - apply (is_derive_const (IZR z)).
  - apply (is_derive_const PI).
  - apply (chain_rule (apply_operator o) (along k m a)); [|apply slope_correct]; tauto.
  - apply (is_derive_plus (along k m a) (along k m b)); tauto.
  - eapply is_derive_eq.
    + apply (is_derive_minus (along k m a) (along k m b)); [apply IHa|apply IHb]; tauto.
    + unfold minus, plus, opp; simpl. ring.
  - eapply is_derive_eq.
    + apply (Derive.is_derive_mult (along k m a) (along k m b)); [apply IHa|apply IHb]; tauto.
    + unfold along. ring.
  - eapply is_derive_eq.
    + apply (is_derive_div (along k m a) (along k m b)); [apply IHa|apply IHb|]; tauto.
    + unfold along; simpl. now field.
  - eapply is_derive_eq; [apply (is_derive_pow (along k m a)), IH, H|].
    evaluate. rewrite <- INR_IZR_INZ. unfold along. ring.
  - apply (chain_rule (Derive_n (function m f) n) (along k m a)); [|apply Derive_correct]; tauto.
  - contradiction.
Qed.

Corollary derivative_correct k m e :
  regular m e -> is_derive (along k m e) (variable m k) (eval m (derivative k e)).
Proof.
  intro H. rewrite <- (move_here k m) in H. apply derivative_along in H.
  unfold along at 2 in H. now rewrite move_here in H.
Qed.

Corollary regular_continuous k m e x : regular (move k m x) e -> continuous (along k m e) x.
Proof. intro H. apply (ex_derive_continuous (along k m e)). eexists. now apply derivative_along. Qed.

(** * Regularity is an open condition *)

Definition nearby (k : nat) (m : model) (P : model -> Prop) : Prop :=
  locally (variable m k) (fun t => P (move k m t)).

Lemma nearby_and k m P Q : nearby k m P -> nearby k m Q -> nearby k m (fun m => P m /\ Q m).
Proof. apply filter_and. Qed.

Lemma nearby_always k m (P : model -> Prop) : (forall m, P m) -> nearby k m P.
Proof. intro H. now apply filter_forall. Qed.

Lemma nearby_all {T} k m (P : model -> T -> Prop) l :
  (forall a, In a l -> nearby k m (fun m => P m a)) -> nearby k m (fun m => all (P m) l).
Proof. induction l; simpl; intro H; [now apply nearby_always|apply nearby_and; auto]. Qed.

Lemma stays_in k m e (U : R -> Prop) :
  open U -> regular m e -> U (eval m e) -> nearby k m (fun m => U (eval m e)).
Proof.
  intros HU H inside. rewrite <- (move_here k m) in H, inside.
  exact (regular_continuous k m e _ H U (HU _ inside)).
Qed.

Lemma domain_open o : open (domain o).
Proof.
  assert (open (fun u => 0 < 1 - u ^ 2)).
  { apply (open_ext (fun u => -1 < u /\ u < 1)); [split; nra|].
    apply open_and; [apply open_gt|apply open_lt]. }
  destruct o; trivial; apply open_true || apply open_neq || apply open_gt.
Qed.

(** [e] has none of the user's functions, which may be differentiable at one point only. *)
Fixpoint elementary (e : expr) : bool :=
  match e with
  | Var _ | Int _ | Pi => true
  | Unary _ a | Pow a _ | Diff _ a => elementary a
  | Binary _ a b => elementary a and elementary b
  | App _ _ _ => false
  end.

Theorem regular_nearby k m e : elementary e = true -> regular m e -> nearby k m (fun m => regular m e).
Proof.
  induction e as [| | |o a IH|c a IHa b IHb| | |]; cbn [regular elementary]; intros E H; passed;
    try (now apply nearby_always); try easy; auto.
  - apply nearby_and; [|apply stays_in; [apply domain_open|..]]; tauto.
  - destruct c; repeat apply nearby_and; try tauto.
    apply (stays_in k m b (fun u => u <> 0)); [apply open_neq|tauto..].
Qed.

(** * Derivatives that the claim itself writes *)

Fixpoint carried_out (e : expr) : expr :=
  match e with
  | Var _ | Int _ | Pi => e
  | Unary o a => Unary o (carried_out a)
  | Binary c a b => Binary c (carried_out a) (carried_out b)
  | Pow a n => Pow (carried_out a) n
  | App f n a => App f n (carried_out a)
  | Diff k a => derivative k (carried_out a)
  end.

(** What gets differentiated on the way to [carried_out e]. *)
Fixpoint differentiated (e : expr) : list expr :=
  match e with
  | Var _ | Int _ | Pi => nil
  | Unary _ a | Pow a _ | App _ _ a => differentiated a
  | Binary _ a b => differentiated a ++ differentiated b
  | Diff _ a => carried_out a :: differentiated a
  end.

(** An inner derivative must be right on a neighbourhood, so it has to be of an elementary expression. *)
Fixpoint well_nested (e : expr) : bool :=
  match e with
  | Var _ | Int _ | Pi => true
  | Unary _ a | Pow a _ | App _ _ a => well_nested a
  | Binary _ a b => well_nested a and well_nested b
  | Diff _ a => forallb elementary (differentiated a) and well_nested a
  end.

Local Lemma derive_inner k a m :
  (forall m, all (regular m) (differentiated a) -> eval m a = eval m (carried_out a)) ->
  forallb elementary (differentiated a) = true -> all (regular m) (differentiated (Diff k a)) ->
  is_derive (along k m a) (variable m k) (eval m (carried_out (Diff k a))).
Proof.
  intros equal E [outer inner]. rewrite forallb_forall in E. rewrite all_spec in inner.
  apply (is_derive_ext_loc (along k m (carried_out a))); [|now apply derivative_correct].
  assert (N : nearby k m (fun m => all (regular m) (differentiated a))).
  { apply (nearby_all k m regular). auto using regular_nearby. }
  revert N. unfold nearby. apply filter_imp. intros t H. symmetry. now apply equal.
Qed.

Theorem carried_out_correct e : well_nested e = true ->
  forall m, all (regular m) (differentiated e) -> eval m e = eval m (carried_out e).
Proof.
  induction e; cbn [well_nested]; intros W m H; passed; trivial.
  5: apply is_derive_unique, derive_inner; auto.
  2: apply all_app in H; simpl; rewrite IHe1, IHe2; tauto.
  all: simpl; now rewrite IHe.
Qed.

Theorem carried_out_derive k a m :
  well_nested (Diff k a) = true -> all (regular m) (differentiated (Diff k a)) ->
  is_derive (along k m a) (variable m k) (eval m (carried_out (Diff k a))).
Proof. cbn [well_nested]. intro W; passed. apply derive_inner; auto using carried_out_correct. Qed.

(** Proofs as data: facts, the laws that give new ones, and a checker for lists of steps. *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals Lra Psatz List.
From Coquelicot Require Import Coquelicot.
Require Import ZeroCert.Syntax ZeroCert.Calculus ZeroCert.Enclosure ZeroCert.Algebra.
Import ListNotations.
Local Open Scope R_scope.

(** * Facts *)

Inductive fact :=
| Positive (e : expr) | Nonnegative (e : expr) | Nonzero (e : expr) | Zero (e : expr)
| Differentiable (f n : nat) (a : expr).

Definition fact_holds (m : model) (f : fact) : Prop :=
  match f with
  | Positive e => 0 < eval m e
  | Nonnegative e => 0 <= eval m e
  | Nonzero e => eval m e <> 0
  | Zero e => eval m e = 0
  | Differentiable f n a => ex_derive (Derive_n (function m f) n) (eval m a)
  end.

(** The first fact implies the second, with no look inside their expressions. *)
Definition entails (f g : fact) : bool :=
  match f, g with
  | Positive a, (Nonnegative b | Nonzero b) | Nonnegative a, Nonnegative b
  | Nonzero a, Nonzero b | Zero a, Zero b => same a b
  | Differentiable f n a, Differentiable f' n' a' => same (App f n a) (App f' n' a')
  | _, _ => false
  end.

Lemma entails_correct m f g : entails f g = true -> fact_holds m f -> fact_holds m g.
Proof. destruct f, g; try discriminate; intros E%same_eq; inversion E; subst; simpl; trivial; lra. Qed.

(** * What is evident from the shape of an expression *)

Section Evident.
Variable known : list fact.

Definition listed (g : fact) : bool := if find (fun f => entails f g) known then true else false.

Fixpoint nonnegative (e : expr) : bool :=
  listed (Nonnegative e) or
  match e with
  | Int z => Z.leb 0 z
  | Pi | Unary (Exp | Sqrt | Abs) _ => true
  | Unary Inv a => nonnegative a
  | Binary (Plus | Times | Over) a b => nonnegative a and nonnegative b
  | Pow a n => Nat.even n or nonnegative a
  | _ => false
  end.

Fixpoint nonzero (e : expr) : bool :=
  listed (Nonzero e) or
  match e with
  | Int z => negb (Z.eqb z 0)
  | Pi | Unary Exp _ => true
  | Unary Sqrt a => nonnegative a and nonzero a
  | Unary (Neg | Inv | Abs) a | Pow a _ => nonzero a
  | Binary (Times | Over) a b => nonzero a and nonzero b
  | Add a b => nonnegative a and nonnegative b and (nonzero a or nonzero b)
  | _ => false
  end.

Fixpoint zero (e : expr) : bool :=
  listed (Zero e) or
  match e with Int z => Z.eqb z 0 | Add a b => zero a and zero b | Mul _ b => zero b | _ => false end.

Definition evident (f : fact) : bool :=
  match f with
  | Positive e => nonnegative e and nonzero e
  | Nonnegative e => nonnegative e
  | Nonzero e => nonzero e
  | Zero e => zero e
  | Differentiable _ _ _ => listed f
  end.

Definition domain_fact (o : operator) (a : expr) : fact :=
  match o with
  | Inv | Abs => Nonzero a
  | Ln | Sqrt => Positive a
  | Asin | Acos => Positive (one_minus_square a)
  | _ => Zero (Int 0)
  end.

Fixpoint evidently_regular (e : expr) : bool :=
  match e with
  | Var _ | Int _ | Pi => true
  | Unary o a => evidently_regular a and evident (domain_fact o a)
  | Div a b => evidently_regular a and evidently_regular b and evident (Nonzero b)
  | Binary _ a b => evidently_regular a and evidently_regular b
  | Pow a _ => evidently_regular a
  | App f n a => evidently_regular a and evident (Differentiable f n a)
  | Diff _ _ => false
  end.

Variable m : model.
Hypothesis known_hold : all (fact_holds m) known.

Lemma listed_correct g : listed g = true -> fact_holds m g.
Proof.
  unfold listed. destruct find as [f|] eqn:E; [|discriminate]. intros _.
  apply find_some in E as [inside E]. apply (entails_correct m f g E).
  revert inside. now apply all_spec.
Qed.

Local Lemma inverse_nonnegative x : 0 <= x -> 0 <= / x.
Proof. intros [H|<-]; [now apply Rlt_le, Rinv_0_lt_compat|rewrite Rinv_0; lra]. Qed.

Local Lemma even_power_nonnegative x n : Nat.even n = true -> 0 <= x ^ n.
Proof. intros [k ->]%Nat.even_spec. rewrite pow_mult. apply pow_le, pow2_ge_0. Qed.

Lemma nonnegative_correct e : nonnegative e = true -> 0 <= eval m e.
Proof.
  induction e as [| | |[] a IH|[] a IHa b IHb|a IH n| |]; cbn [nonnegative];
    (destruct listed eqn:L; [intros _; exact (listed_correct _ L)|]);
    try discriminate; intro H; passed; evaluate; unfold Rdiv;
    auto using inverse_nonnegative, sqrt_pos, Rabs_pos, Rplus_le_le_0_compat, Rmult_le_pos.
  - now apply IZR_le, Z.leb_le.
  - apply Rlt_le, PI_RGT_0.
  - apply Rlt_le, exp_pos.
  - destruct (Nat.even n) eqn:E; auto using even_power_nonnegative, pow_le.
Qed.

Lemma nonzero_correct e : nonzero e = true -> eval m e <> 0.
Proof.
  induction e as [| | |[] a IH|[] a IHa b IHb|a IH n| |]; cbn [nonzero];
    (destruct listed eqn:L; [intros _; exact (listed_correct _ L)|]);
    try discriminate; intro H; passed; evaluate; unfold Rdiv;
    auto using PI_neq0, exp_neq_0, Ropp_neq_0_compat, Rinv_neq_0_compat, Rabs_no_R0, pow_nonzero,
      Rmult_integral_contrapositive_currified.
  - now apply not_0_IZR, Z.eqb_neq, Bool.negb_true_iff.
  - intros E%sqrt_eq_0; [now apply IH|now apply nonnegative_correct].
  - assert (0 <= eval m a /\ 0 <= eval m b) by auto using nonnegative_correct.
    destruct (nonzero a); [specialize (IHa eq_refl)|specialize (IHb H)]; lra.
Qed.

Lemma zero_correct e : zero e = true -> eval m e = 0.
Proof.
  induction e as [| | | |[] a IHa b IHb| | |]; cbn [zero];
    (destruct listed eqn:L; [intros _; exact (listed_correct _ L)|]);
    try discriminate; intro H; passed; evaluate.
  - now apply Z.eqb_eq in H as ->.
  - rewrite IHa, IHb by trivial. ring.
  - rewrite IHb by trivial. ring.
Qed.

Theorem evident_correct f : evident f = true -> fact_holds m f.
Proof.
  destruct f as [e| | | |]; [|apply nonnegative_correct|apply nonzero_correct|apply zero_correct|apply listed_correct].
  simpl. intro; passed. assert (0 <= eval m e /\ eval m e <> 0) by auto using nonnegative_correct, nonzero_correct.
  lra.
Qed.

Theorem evidently_regular_correct e : evidently_regular e = true -> regular m e.
Proof.
  induction e as [| | |o a IH|[] a IHa b IHb| | |]; cbn [evidently_regular regular]; intro H; passed;
    try discriminate; auto; apply evident_correct in H; auto.
  destruct o; simpl; auto.
Qed.
End Evident.

(** * Laws *)

Definition powers := list (expr * Z).

Definition integer_power (b : expr) (n : Z) : expr :=
  match n with Zneg n => Pow (Inv b) (Pos.to_nat n) | _ => Pow b (Z.to_nat n) end.

Fixpoint product (ps : powers) : expr :=
  match ps with [] => Int 1 | (b, n) :: rest => Mul (integer_power b n) (product rest) end.

Definition logarithm (b : expr) : expr :=
  match b with Unary Exp w => w | Unary Sqrt u => Div (Ln u) (Int 2) | _ => Ln b end.

Fixpoint logarithms (ps : powers) : expr :=
  match ps with [] => Int 0 | (b, n) :: rest => Add (Mul (Int n) (logarithm b)) (logarithms rest) end.

Definition bases_positive (ps : powers) : list fact := map (fun p => Positive (fst p)) ps.

Definition half a := Div a (Int 2).
Definition pi_over n := Div Pi (Int n).
Definition two_pi := Mul (Int 2) Pi.

Definition special_values : list (expr * expr) :=
  [(Sin (Int 0), Int 0); (Cos (Int 0), Int 1);
   (Sin (pi_over 2), Int 1); (Cos (pi_over 2), Int 0);
   (Sin (pi_over 3), Div (Sqrt (Int 3)) (Int 2)); (Cos (pi_over 3), Div (Int 1) (Int 2));
   (Sin (pi_over 4), Div (Int 1) (Sqrt (Int 2))); (Cos (pi_over 4), Div (Int 1) (Sqrt (Int 2)));
   (Sqrt (Int 0), Int 0); (Abs (Int 0), Int 0);
   (Asin (Int 1), pi_over 2); (Asin (Int (-1)), Neg (pi_over 2));
   (Acos (Int 1), Int 0); (Acos (Int (-1)), Pi)].

(** In each pair, the second expression is positive if all of the first are. *)
Definition known_signs (a : expr) : list (list expr * expr) :=
  [([a], Sub (Exp a) (Int 1)); ([Neg a], Sub (Int 1) (Exp a));
   ([Sub a (Int 1)], Ln a); ([a; Sub (Int 1) a], Neg (Ln a));
   ([a], Atan a); ([Neg a], Neg (Atan a));
   ([a; Sub Pi a], Sin a); ([Neg a; Add Pi a], Neg (Sin a));
   ([Add (pi_over 2) a; Sub (pi_over 2) a], Cos a);
   ([Sub a (pi_over 2); Sub (Mul (Int 3) (pi_over 2)) a], Neg (Cos a))].

Inductive law :=
| PositiveBy (e u v : expr) | NonzeroBy (e u v : expr) | ZeroBy (e u v : expr)
| Dominant (a b : expr) | Inverse (a : expr) | Reciprocal (a v : expr) | Absolute (a v : expr)
| SameArgument (o : operator) (a b : expr) | SameCall (f n : nat) (a b : expr)
| Logarithm (a : expr) (ps : powers) | Exponential (a : expr) (ps : powers)
| Pythagoras (a : expr) | SinSum (a b : expr) | CosSum (a b : expr) | SinNeg (a : expr) | CosNeg (a : expr)
| SinAtan (a : expr) | CosAtan (a : expr) | SinHalfAtan (a : expr) | CosHalfAtan (a : expr)
| AtanAbove (a : expr) | AtanBelow (a : expr)
| AsinAtan (a : expr) | AcosAsin (a : expr) | NullAngle (a : expr) | SpecialValue (k : nat)
| KnownSign (k : nat) (a : expr).

(** If the premises are evident and the two sides are [equal], then the conclusion holds. *)
Record inference := Inference { premises : list fact; sides : expr * expr; conclusion : fact }.

Definition inference_of (l : law) : inference :=
  let plainly premises := Inference premises (Int 0, Int 0) in
  let is a b := Zero (Sub a b) in
  match l with
  | PositiveBy e u v => Inference [Positive u; Positive v] (Mul e u, v) (Positive e)
  | NonzeroBy e u v => Inference [Nonzero v] (Mul e u, v) (Nonzero e)
  | ZeroBy e u v => Inference [Nonzero u; Zero v] (Mul e u, v) (Zero e)
  | Dominant a b => plainly [Positive a; Positive (Sub (Pow a 2) (Pow b 2))] (Positive (Add a b))
  | Inverse a => plainly [Nonzero a] (is (Mul a (Inv a)) (Int 1))
  | Reciprocal a v => Inference [] (Mul a v, Int 1) (is (Inv a) v)
  | Absolute a v => Inference [Nonnegative v] (Pow a 2, Pow v 2) (is (Abs a) v)
  | SameArgument o a b => Inference [] (a, b) (is (o a) (o b))
  | SameCall f n a b => Inference [] (a, b) (is (App f n a) (App f n b))
  | Logarithm a ps => Inference (bases_positive ps) (a, product ps) (is (Ln a) (logarithms ps))
  | Exponential a ps =>
    Inference (Positive a :: bases_positive ps) (logarithm a, logarithms ps) (is a (product ps))
  | Pythagoras a => plainly [] (is (Pow (Sin a) 2) (one_minus_square (Cos a)))
  | SinSum a b => plainly [] (is (Sin (Add a b)) (Add (Mul (Sin a) (Cos b)) (Mul (Cos a) (Sin b))))
  | CosSum a b => plainly [] (is (Cos (Add a b)) (Sub (Mul (Cos a) (Cos b)) (Mul (Sin a) (Sin b))))
  | SinNeg a => plainly [] (is (Sin (Neg a)) (Neg (Sin a)))
  | CosNeg a => plainly [] (is (Cos (Neg a)) (Cos a))
  | SinAtan a => plainly [] (is (Sin (Atan a)) (Div a (Sqrt (one_plus_square a))))
  | CosAtan a => plainly [] (is (Cos (Atan a)) (Div (Int 1) (Sqrt (one_plus_square a))))
  | SinHalfAtan a => plainly [] (is (Sin (half (Atan a))) (Div (Sin (Atan a)) (Mul (Int 2) (Cos (half (Atan a))))))
  | CosHalfAtan a => plainly [] (is (Cos (half (Atan a))) (Sqrt (half (Add (Int 1) (Cos (Atan a))))))
  | AtanAbove a => plainly [] (Positive (Add (pi_over 2) (Atan a)))
  | AtanBelow a => plainly [] (Positive (Sub (pi_over 2) (Atan a)))
  | AsinAtan a =>
    plainly [Positive (one_minus_square a)] (is (Asin a) (Atan (Div a (Sqrt (one_minus_square a)))))
  | AcosAsin a => plainly [Positive (one_minus_square a)] (is (Acos a) (Sub (pi_over 2) (Asin a)))
  | NullAngle a => Inference [Positive (Add two_pi a); Positive (Sub two_pi a)] (Cos a, Int 1) (Zero a)
  | SpecialValue k => let (a, v) := nth k special_values (Int 0, Int 0) in plainly [] (is a v)
  | KnownSign k a => let (es, e) := nth k (known_signs a) ([], Int 1) in plainly (map Positive es) (Positive e)
  end.

Section Laws.
Variable m : model.

Lemma logarithm_correct b : 0 < eval m b -> eval m (logarithm b) = ln (eval m b).
Proof.
  destruct b as [| | |[] u| | | |]; trivial; simpl; intro H; [now rewrite ln_exp|].
  assert (0 <= eval m u).
  { apply Rnot_lt_le. intro. rewrite sqrt_neg_0 in H; lra. }
  rewrite <- (sqrt_sqrt (eval m u)) at 1 by trivial. rewrite ln_mult by trivial. lra.
Qed.

Lemma integer_power_correct b n : 0 < eval m b -> eval m (integer_power b n) = exp (IZR n * ln (eval m b)).
Proof.
  intro H. fold (Rpower (eval m b) (IZR n)). rewrite <- powerRZ_Rpower by trivial.
  destruct n; simpl; trivial. apply pow_inv.
Qed.

Lemma product_correct ps :
  all (fact_holds m) (bases_positive ps) -> eval m (product ps) = exp (eval m (logarithms ps)).
Proof.
  induction ps as [|[b n] rest IH]; simpl; [now rewrite exp_0|]. intros [first others].
  now rewrite exp_plus, IH, integer_power_correct, logarithm_correct.
Qed.

Lemma null_angle a : - (2 * PI) < a < 2 * PI -> cos a = 1 -> a = 0.
Proof.
  intros range H. replace a with (2 * (a / 2)) in H by lra. rewrite cos_2a_sin in H.
  destruct (Rtotal_order a 0) as [negative|[null|positive]]; [|trivial|].
  - assert (sin (a / 2) < 0) by (apply sin_lt_0_var; lra). nra.
  - assert (0 < sin (a / 2)) by (apply sin_gt_0; lra). nra.
Qed.

Lemma half_angle a : - PI / 2 < a < PI / 2 ->
  sin (a / 2) = sin a / (2 * cos (a / 2)) /\ cos (a / 2) = sqrt ((1 + cos a) / 2).
Proof.
  intro range. assert (0 < cos (a / 2)) by (apply cos_gt_0; lra).
  generalize (sin_2a (a / 2)) (cos_2a_cos (a / 2)). replace (2 * (a / 2)) with a by lra. intros -> ->.
  split; [field; lra|]. symmetry. apply sqrt_lem_1; nra.
Qed.

Lemma special_values_correct : all (fun p => eval m (fst p) = eval m (snd p)) special_values.
Proof.
  simpl. change (-1) with (- (1)). rewrite asin_opp, acos_opp, asin_1, acos_1, Rminus_0_r.
  auto 20 using sin_0, cos_0, sin_PI2, cos_PI2, sin_PI3, cos_PI3, sin_PI4, cos_PI4, sqrt_0, Rabs_R0.
Qed.

Lemma known_signs_correct a :
  all (fun p => all (fact_holds m) (map Positive (fst p)) -> 0 < eval m (snd p)) (known_signs a).
Proof.
  simpl. set (u := eval m a). repeat split; intro H.
  - generalize (exp_increasing 0 u). rewrite exp_0. lra.
  - generalize (exp_increasing u 0). rewrite exp_0. lra.
  - generalize (ln_increasing 1 u). rewrite ln_1. lra.
  - generalize (ln_increasing u 1). rewrite ln_1. lra.
  - generalize (atan_increasing 0 u). rewrite atan_0. lra.
  - generalize (atan_increasing u 0). rewrite atan_0. lra.
  - generalize (sin_gt_0 u). lra.
  - generalize (sin_lt_0_var u). lra.
  - generalize (cos_gt_0 u). lra.
  - generalize (cos_lt_0 u). lra.
Qed.

Theorem law_correct l : let i := inference_of l in
  all (fact_holds m) (premises i) -> eval m (fst (sides i)) = eval m (snd (sides i)) ->
  fact_holds m (conclusion i).
Proof.
  destruct l; cbn -[pow nth special_values known_signs Derive_n]; intros P E; try apply Rminus_diag_eq.
  - nra.
  - intro H. rewrite H in E. lra.
  - apply (Rmult_eq_reg_r (eval m u)); lra.
  - nra.
  - now field.
  - assert (eval m a <> 0) by nra. apply (Rmult_eq_reg_l (eval m a)); [rewrite E; now field|trivial].
  - unfold Rabs. destruct Rcase_abs; nra.
  - now rewrite E.
  - now rewrite E.
  - now rewrite E, product_correct, ln_exp.
  - now rewrite product_correct, <- E, logarithm_correct, exp_ln.
  - rewrite <- !Rsqr_pow2. apply sin2.
  - apply sin_plus.
  - apply cos_plus.
  - apply sin_neg.
  - apply cos_neg.
  - rewrite <- Rsqr_pow2. apply sin_atan.
  - rewrite <- Rsqr_pow2. apply cos_atan.
  - apply half_angle, atan_bound.
  - apply half_angle, atan_bound.
  - generalize (atan_bound (eval m a)). lra.
  - generalize (atan_bound (eval m a)). lra.
  - now apply asin_by_atan.
  - now apply acos_by_asin.
  - apply null_angle; lra.
  - destruct (nth_in_or_default k special_values (Int 0, Int 0)) as [inside| ->]; [|simpl; lra].
    apply (proj1 (all_spec _ _) special_values_correct) in inside.
    destruct (nth k special_values). now apply Rminus_diag_eq.
  - destruct (nth_in_or_default k (known_signs a) ([], Int 1)) as [inside| ->]; [|simpl; lra].
    assert (signed := proj1 (all_spec _ _) (known_signs_correct a) _ inside).
    destruct (nth k (known_signs a)). exact (signed P).
Qed.
End Laws.

(** * Steps *)

Inductive step :=
| Infer (l : law) (** learn the law's conclusion *)
| Rewrite (l : law) (** the law concludes [a - v = 0]: expand [a] to [v] from now on *)
| Relate (g d : positive) (lead tail z : expr) (** [lead * g ^ d - tail] is [z], an evident zero *)
| Enclose (bits : positive) (e : expr). (** the constant [e] is positive *)

Record state := State { facts : list fact; algebra : tower }.

Definition state_holds (m : model) (s : state) : Prop :=
  all (fact_holds m) (facts s) /\ tower_holds m (algebra s).

Definition learn (fs : list fact) (s : state) : state := State (fs ++ facts s) (algebra s).

Definition applies (s : state) (l : law) : bool :=
  let i := inference_of l in
  forallb (evident (facts s)) (premises i) and equal (algebra s) (fst (sides i)) (snd (sides i)).

Definition take_step (s : state) (next : step) : option state :=
  match next with
  | Infer l => if applies s l then Some (learn [conclusion (inference_of l)] s) else None
  | Rewrite l =>
    match conclusion (inference_of l), applies s l with
    | Zero (Sub a v), true => option_map (State (facts s)) (with_value (algebra s) a v)
    | _, _ => None
    end
  | Relate g d lead tail z =>
    let power := Pow (nth_generator (generators (algebra s)) g) (Pos.to_nat d) in
    if evident (facts s) (Nonzero lead) and evident (facts s) (Zero z)
       and equal (algebra s) (Sub (Mul lead power) tail) z
    then option_map (State (facts s)) (with_relation (algebra s) g d lead tail) else None
  | Enclose bits e => if all_positive bits [] [e] then Some (learn [Positive e] s) else None
  end.

Fixpoint run {S} (take : state -> S -> option state) (steps : list S) (s : state) : option state :=
  match steps with [] => Some s | next :: rest => let* s := take s next in run take rest s end.

Record proof := Script { proof_generators : list expr; proof_steps : list step }.

Definition start (gs : list expr) (known : list fact) : state := State known (tower_on gs).

(** The proof leads from the known facts to facts that pass the test. *)
Definition reaches (p : proof) (known : list fact) (test : list fact -> bool) : bool :=
  match run take_step (proof_steps p) (start (proof_generators p) known) with
  | Some s => test (facts s)
  | None => false
  end.

Lemma learn_holds m fs s : all (fact_holds m) fs -> state_holds m s -> state_holds m (learn fs s).
Proof. intros new [old tower]. split; [now apply all_app|trivial]. Qed.

Lemma start_holds m gs known : all (fact_holds m) known -> state_holds m (start gs known).
Proof. split; [trivial|apply tower_on_holds]. Qed.

Lemma applies_correct m s l : state_holds m s -> applies s l = true -> fact_holds m (conclusion (inference_of l)).
Proof.
  unfold applies. intros [known tower] H; passed. apply law_correct.
  - eauto using all_tested, evident_correct.
  - eauto using equal_correct.
Qed.

Theorem step_correct m s next s' : state_holds m s -> take_step s next = Some s' -> state_holds m s'.
Proof.
  intro H. destruct next as [l|l|g d a b z|bits e]; cbn [take_step].
  - destruct applies eqn:A; [|discriminate]. intros [= <-].
    apply learn_holds; simpl; eauto using applies_correct.
  - generalize (applies_correct m s l H).
    destruct conclusion as [| | |[| | | |[] a v| | |]|], applies; try discriminate.
    destruct with_value eqn:E; [|discriminate]. intros C [= <-]. split; [apply H|].
    exact (with_value_holds m _ _ _ _ (proj2 H) (Rminus_diag_uniq _ _ (C eq_refl)) E).
  - guarded A. destruct with_relation eqn:E; [|discriminate].
    intros [= <-]. destruct H as [known tower]. split; [trivial|].
    apply andb_prop in A as [nonzero%(evident_correct _ m known) A].
    apply andb_prop in A as [zero%(evident_correct _ m known) related%(equal_correct m _ _ _ tower)].
    apply (with_relation_holds m _ g d a b _ tower nonzero); [|trivial]. simpl in *. lra.
  - destruct all_positive eqn:A; [|discriminate]. intros [= <-]. apply learn_holds; [|trivial].
    now apply (all_positive_correct bits m [e] []).
Qed.

Lemma run_preserves {S} (take : state -> S -> option state) (P : state -> Prop) :
  (forall s next s', P s -> take s next = Some s' -> P s') ->
  forall steps s s', P s -> run take steps s = Some s' -> P s'.
Proof.
  intro preserved. induction steps as [|next rest IH]; simpl; intros s s' H; [congruence|].
  destruct take eqn:E; [|discriminate]. eauto.
Qed.

Theorem reaches_correct m p known test : reaches p known test = true -> all (fact_holds m) known ->
  exists found, all (fact_holds m) found /\ test found = true.
Proof.
  unfold reaches. destruct run as [s|] eqn:E; [|discriminate]. intros T H. exists (facts s). split; [|trivial].
  exact (proj1 (run_preserves _ _ (step_correct m) _ _ _ (start_holds m _ _ H) E)).
Qed.

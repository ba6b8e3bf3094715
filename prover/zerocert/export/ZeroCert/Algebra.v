(** Deciding that an expression is zero, by arithmetic on polynomials.

    The polynomials' variables stand for the [generators]. A table gives every other function value as
    a polynomial, and relations [lead * generator ^ d = tail] remove roots, inverses and squares of
    sines by pseudo-division. The polynomials are those of the [ring] and [lia] tactics. *)
From Coq Require Import QArith Qreals EnvRing Reals Lra List.
Require Import ZeroCert.Syntax.
Local Open Scope R_scope.

(** * Polynomials over Q *)

Definition lowest_terms (q : Q) : Q := match Qden q with xH => q | _ => Qred q end.
Definition qadd a b := lowest_terms (a + b).
Definition qsub a b := lowest_terms (a - b).
Definition qmul a b := lowest_terms (a * b).

Lemma Q2R_lowest_terms q : Q2R (lowest_terms q) = Q2R q.
Proof. unfold lowest_terms. destruct (Qden q); auto using Qeq_eqR, Qred_correct. Qed.

Lemma Q2R_integer z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R; simpl. field. Qed.

Lemma Q2R_morphism : ring_morph 0 1 Rplus Rmult Rminus Ropp eq 0%Q 1%Q qadd qmul qsub Qopp Qeq_bool Q2R.
Proof.
  split; unfold qadd, qmul, qsub; intros; rewrite ?Q2R_lowest_terms;
    auto using Q2R_integer, Q2R_plus, Q2R_minus, Q2R_mult, Q2R_opp, Qeq_eqR, Qeq_bool_eq.
Qed.

Definition poly := Pol Q.
Definition padd : poly -> poly -> poly := Padd 0%Q qadd Qeq_bool.
Definition psub : poly -> poly -> poly := Psub 0%Q qadd qsub Qopp Qeq_bool.
Definition pmul : poly -> poly -> poly := Pmul 0%Q 1%Q qadd qmul Qeq_bool.
Definition ppow (p : poly) (n : nat) : poly := Nat.iter n (pmul p) (Pc 1%Q).
Definition is_null (p : poly) : bool := match p with Pc c => Qeq_bool c 0 | _ => false end.

(** The [d]th power of the variable [g]. *)
Definition monomial (g d : positive) : Mon :=
  match g with xH => vmon d mon0 | _ => zmon (Pos.pred g) (vmon d mon0) end.

Definition bind {A B} (a : option A) (f : A -> option B) := match a with Some a => f a | None => None end.
Notation "'let*' x := a 'in' b" := (bind a (fun x => b)) (at level 200, x name).

Record relation := Relation { generator : positive; degree : positive; lead : poly; tail : poly }.
Record tower := Tower { generators : list expr; table : list (expr * poly); relations : list relation }.

Definition nth_generator (gs : list expr) (g : positive) : expr := nth (pred (Pos.to_nat g)) gs (Int 0).

Definition tower_on (gs : list expr) : tower :=
  let entry k := let g := Pos.of_succ_nat k in (nth_generator gs g, mk_X 0%Q 1%Q g) in
  Tower gs (map entry (seq 0 (length gs))) nil.

Definition reciprocal (t : tower) (a : expr) : option poly :=
  match a with Int (Zpos n) => Some (Pc (1 # n)) | _ => lookup (Inv a) (table t) end.

(** [None] if [e] has a function value that the table lacks. *)
Fixpoint expand (t : tower) (e : expr) : option poly :=
  match e with
  | Int z => Some (Pc (z # 1))
  | Unary Neg a => let* p := expand t a in Some (Popp Qopp p)
  | Unary Inv a => reciprocal t a
  | Binary c a b =>
    let* p := expand t a in
    let* q := match c with Over => reciprocal t b | _ => expand t b end in
    Some (match c with Plus => padd p q | Minus => psub p q | Times | Over => pmul p q end)
  | Pow a n => let* p := expand t a in Some (ppow p n)
  | _ => lookup e (table t)
  end.

(** Pseudo-division by one relation. *)
Fixpoint divide (fuel : nat) (r : relation) (p : poly) : poly :=
  match fuel with
  | O => p
  | S fuel =>
    let (low, high) := MFactor 0%Q Qeq_bool p (monomial (generator r) (degree r)) in
    if is_null high then p else divide fuel r (padd (pmul low (lead r)) (pmul high (tail r)))
  end.

Definition rounds := 2000%nat.

Fixpoint reduce (rs : list relation) (p : poly) : poly :=
  match rs with nil => p | r :: rest => reduce rest (divide rounds r p) end.

Definition equal (t : tower) (a b : expr) : bool :=
  match expand t (Sub a b) with Some p => is_null (reduce (relations t) p) | None => false end.

Definition with_value (t : tower) (atom value : expr) : option tower :=
  let* p := expand t value in Some (Tower (generators t) ((atom, p) :: table t) (relations t)).

Definition with_relation (t : tower) (g d : positive) (lead tail : expr) : option tower :=
  let* p := expand t lead in
  let* q := expand t tail in
  Some (Tower (generators t) (table t) (Relation g d p q :: relations t)).

(** * Soundness *)

Section Value.
Variable env : positive -> R.
Definition value : poly -> R := Pphi Rplus Rmult Q2R env.

Let equality := Eqsth R.
Let extensional := Eq_ext Rplus Rmult Ropp.
Let laws := Rth_ARth equality extensional RTheory.

Lemma value_add p q : value (padd p q) = value p + value q.
Proof. apply (Padd_ok equality extensional laws Q2R_morphism). Qed.

Lemma value_sub p q : value (psub p q) = value p - value q.
Proof. apply (Psub_ok equality extensional laws Q2R_morphism). Qed.

Lemma value_mul p q : value (pmul p q) = value p * value q.
Proof. apply (Pmul_ok equality extensional laws Q2R_morphism). Qed.

Lemma value_opp p : value (Popp Qopp p) = - value p.
Proof. apply (Popp_ok equality extensional laws Q2R_morphism). Qed.

Lemma value_variable g : value (mk_X 0%Q 1%Q g) = env g.
Proof. symmetry. apply (mkX_ok equality extensional laws Q2R_morphism). Qed.

Lemma value_pow p n : value (ppow p n) = value p ^ n.
Proof. induction n; [apply Q2R_integer|]. simpl. rewrite value_mul. now f_equal. Qed.

Lemma value_null p : is_null p = true -> value p = 0.
Proof. destruct p; try discriminate. intro H. rewrite <- Q2R_integer. now apply Qeq_eqR, Qeq_bool_eq. Qed.

Lemma value_split p g d :
  let (low, high) := MFactor 0%Q Qeq_bool p (monomial g d) in
  value p = value low + env g ^ Pos.to_nat d * value high.
Proof.
  generalize (Mphi_ok equality extensional laws Q2R_morphism p (monomial g d) env).
  destruct MFactor as [low high]. unfold value. intros ->. do 2 f_equal.
  assert (power : forall x, pow_pos Rmult x d = x ^ Pos.to_nat d).
  { intro x. symmetry. exact (rpow_pow_N R_power_theory x (Npos d)). }
  destruct g; cbn [monomial Mphi]; rewrite Rmult_1_l, power; unfold Env.hd, Env.nth, Env.jump;
    now rewrite ?Pos.add_1_l, ?Pos.succ_pred.
Qed.

Definition relation_holds (r : relation) : Prop :=
  value (lead r) <> 0 /\ value (lead r) * env (generator r) ^ Pos.to_nat (degree r) = value (tail r).

Lemma divide_correct r fuel : relation_holds r -> forall p, value (divide fuel r p) = 0 -> value p = 0.
Proof.
  intros [nonzero related]. induction fuel as [|fuel IH]; intro p; [trivial|]. cbn [divide].
  generalize (value_split p (generator r) (degree r)). destruct MFactor as [low high].
  destruct (is_null high); [trivial|]. intros -> H%IH.
  rewrite value_add, !value_mul, <- related in H.
  apply (Rmult_eq_reg_l (value (lead r))); [lra|trivial].
Qed.

Lemma reduce_correct rs : all relation_holds rs -> forall p, value (reduce rs p) = 0 -> value p = 0.
Proof.
  induction rs as [|r rest IH]; [trivial|]. intros [first others] p H.
  apply (divide_correct r rounds first), IH; assumption.
Qed.
End Value.

Section Model.
Variable m : model.
Let env t g := eval m (nth_generator (generators t) g).

Definition tower_holds (t : tower) : Prop :=
  (forall e p, In (e, p) (table t) -> value (env t) p = eval m e) /\
  all (relation_holds (env t)) (relations t).

Lemma tower_on_holds gs : tower_holds (tower_on gs).
Proof. split; [|exact I]. intros e p (k & [= <- <-] & _)%in_map_iff. apply value_variable. Qed.

Lemma reciprocal_correct t a p : tower_holds t -> reciprocal t a = Some p -> value (env t) p = / eval m a.
Proof.
  intros [H _]. destruct a as [|[]| | | | | |]; cbn [reciprocal]; try now intros E%lookup_in%H.
  intros [= <-]. apply Rmult_1_l.
Qed.

Lemma expand_correct t e : tower_holds t -> forall p, expand t e = Some p -> value (env t) p = eval m e.
Proof.
  intro H. induction e as [| | |[] a IH|c a IHa b IHb|a IH n| |]; intro p; cbn [expand];
    try (intro E; now apply H, lookup_in).
  - intros [= <-]. apply Q2R_integer.
  - destruct (expand t a); [|discriminate]. intros [= <-]. now rewrite value_opp, (IH _ eq_refl).
  - now apply reciprocal_correct.
  - destruct (expand t a) as [q|]; [|discriminate]. simpl. rewrite <- (IHa q eq_refl).
    destruct c.
    1-3: destruct (expand t b) as [r|]; [|discriminate]; intros [= <-]; rewrite <- (IHb r eq_refl).
    + apply value_add.
    + apply value_sub.
    + apply value_mul.
    + destruct (reciprocal t b) eqn:E; [|discriminate]. intros [= <-].
      now rewrite value_mul, (reciprocal_correct _ _ _ H E).
  - destruct (expand t a); [|discriminate]. intros [= <-]. now rewrite value_pow, (IH _ eq_refl).
Qed.

Theorem equal_correct t a b : tower_holds t -> equal t a b = true -> eval m a = eval m b.
Proof.
  unfold equal. intro H. destruct expand as [p|] eqn:E; [|discriminate]. intro null.
  apply Rminus_diag_uniq. change (eval m (Sub a b) = 0). rewrite <- (expand_correct _ _ H _ E).
  apply (reduce_correct _ _ (proj2 H)), value_null, null.
Qed.

Lemma with_value_holds t atom v t' :
  tower_holds t -> eval m atom = eval m v -> with_value t atom v = Some t' -> tower_holds t'.
Proof.
  unfold with_value. intros H same_value. destruct expand eqn:E; [|discriminate]. intros [= <-].
  split; [|apply H]. intros e q [[= <- <-]|earlier]; [|now apply H].
  rewrite same_value. now apply (expand_correct t).
Qed.

Lemma with_relation_holds t g d a b t' :
  tower_holds t -> eval m a <> 0 ->
  eval m a * eval m (nth_generator (generators t) g) ^ Pos.to_nat d = eval m b ->
  with_relation t g d a b = Some t' -> tower_holds t'.
Proof.
  unfold with_relation. intros H nonzero related.
  destruct (expand t a) eqn:A, (expand t b) eqn:B; try discriminate. intros [= <-].
  rewrite <- (expand_correct _ _ H _ A), <- ?(expand_correct _ _ H _ B) in *.
  repeat split; trivial; apply H.
Qed.
End Model.

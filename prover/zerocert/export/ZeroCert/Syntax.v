(** Expressions as data, and the real numbers that they stand for.

    [eval] computes to the very term that a person would write, so a theorem about [eval e] proves
    a statement in ordinary notation by conversion alone. *)
Set Warnings "-ambiguous-paths".
From Coq Require Import Reals List Bool FunctionalExtensionality.
From Coquelicot Require Import Coquelicot.
Local Open Scope R_scope.

Inductive operator := Neg | Inv | Exp | Ln | Sqrt | Abs | Sin | Cos | Atan | Asin | Acos.
Inductive connective := Plus | Minus | Times | Over.

Inductive expr :=
| Var (k : nat)
| Int (z : Z)
| Pi
| Unary (o : operator) (a : expr)
| Binary (c : connective) (a b : expr)
| Pow (a : expr) (n : nat)
| App (f n : nat) (a : expr) (** the [n]th derivative of the user's function [f], at [a] *)
| Diff (k : nat) (a : expr). (** the derivative of [a] in the variable [k] *)

Coercion Unary : operator >-> Funclass.
Notation Add := (Binary Plus).
Notation Sub := (Binary Minus).
Notation Mul := (Binary Times).
Notation Div := (Binary Over).

(** * Meaning *)

Record model := Model { function : nat -> R -> R; variable : nat -> R }.

Definition model_of (functions : list (R -> R)) (values : list R) : model :=
  Model (fun f => nth f functions (fun _ => 0)) (fun k => nth k values 0).

(** The model [m] with the variable [k] moved to [t]. *)
Definition move (k : nat) (m : model) (t : R) : model :=
  Model (function m) (fun j => if Nat.eqb j k then t else variable m j).

Definition apply_operator (o : operator) : R -> R :=
  match o with
  | Neg => Ropp | Inv => Rinv | Exp => exp | Ln => ln | Sqrt => sqrt | Abs => Rabs
  | Sin => sin | Cos => cos | Atan => atan | Asin => asin | Acos => acos
  end.

Definition apply_connective (c : connective) : R -> R -> R :=
  match c with Plus => Rplus | Minus => Rminus | Times => Rmult | Over => Rdiv end.

Fixpoint eval (m : model) (e : expr) {struct e} : R :=
  match e with
  | Var k => variable m k
  | Int z => IZR z
  | Pi => PI
  | Unary o a => apply_operator o (eval m a)
  | Binary c a b => apply_connective c (eval m a) (eval m b)
  | Pow a n => eval m a ^ n
  | App f n a => Derive_n (function m f) n (eval m a)
  | Diff k a => Derive (fun t => eval (move k m t) a) (variable m k)
  end.

Ltac evaluate := cbn [eval apply_operator apply_connective] in *.

(* Conversion unfolds these first, and so never looks inside [exp] or [sin]. *)
Global Strategy expand [eval apply_operator apply_connective model_of move function variable nth].

Lemma move_here k m : move k m (variable m k) = m.
Proof.
  destruct m as [fs xs]. unfold move; simpl. f_equal. extensionality j.
  now destruct (Nat.eqb_spec j k) as [->|].
Qed.

Lemma move_twice k m s t : move k (move k m s) t = move k m t.
Proof. unfold move; simpl. f_equal. extensionality j. now destruct (Nat.eqb j k). Qed.

Lemma moved_variable k m t : variable (move k m t) k = t.
Proof. simpl. now rewrite Nat.eqb_refl. Qed.

(** * Comparing expressions *)

(* Unlike [&&] and [||], these skip their right side under [vm_compute]. *)
Notation "a 'and' b" := (if a then b else false) (at level 80, right associativity).
Notation "a 'or' b" := (if a then true else b) (at level 85, right associativity).

(** Take apart every hypothesis that a conjunction of tests has passed. *)
Ltac passed :=
  repeat match goal with
  | H : (_ and _) = true |- _ => apply andb_prop in H; destruct H as [? H]
  end.

(** The goal starts [(if test then Some _ else None) = Some _]: the test has passed. *)
Ltac guarded name :=
  match goal with |- (if ?test then _ else _) = _ -> _ => destruct test eqn:name; [|discriminate] end.

Scheme Equality for operator.
Scheme Equality for connective.

Fixpoint same (e e' : expr) : bool :=
  match e, e' with
  | Var k, Var k' => Nat.eqb k k'
  | Int z, Int z' => Z.eqb z z'
  | Pi, Pi => true
  | Unary o a, Unary o' a' => operator_beq o o' and same a a'
  | Binary c a b, Binary c' a' b' => connective_beq c c' and same b b' and same a a'
  | Pow a n, Pow a' n' => Nat.eqb n n' and same a a'
  | App f n a, App f' n' a' => Nat.eqb f f' and Nat.eqb n n' and same a a'
  | Diff k a, Diff k' a' => Nat.eqb k k' and same a a'
  | _, _ => false
  end.

Lemma same_eq e : forall e', same e e' = true -> e = e'.
Proof.
  induction e; intros [] H; try discriminate; simpl in H; passed; f_equal;
    auto using internal_operator_dec_bl, internal_connective_dec_bl;
    (now apply Nat.eqb_eq) || now apply Z.eqb_eq.
Qed.

Fixpoint lookup {T} (e : expr) (table : list (expr * T)) : option T :=
  match table with
  | nil => None
  | (key, value) :: rest => if same key e then Some value else lookup e rest
  end.

Lemma lookup_in {T} e table (value : T) : lookup e table = Some value -> In (e, value) table.
Proof.
  induction table as [|[key v] rest IH]; simpl; [discriminate|].
  destruct (same key e) eqn:E; [|auto]. apply same_eq in E. left; congruence.
Qed.

(** * Lists of propositions, in the form that a statement gives them *)

Fixpoint all {T} (P : T -> Prop) (l : list T) : Prop :=
  match l with nil => True | a :: rest => P a /\ all P rest end.

(** [P a1 /\ ... /\ P an], with no [True] at the end. *)
Fixpoint conjunction {T} (P : T -> Prop) (l : list T) : Prop :=
  match l with nil => True | a :: nil => P a | a :: rest => P a /\ conjunction P rest end.

(** [P a1 -> ... -> P an -> Q]. *)
Fixpoint implies {T} (P : T -> Prop) (l : list T) (Q : Prop) : Prop :=
  match l with nil => Q | a :: rest => P a -> implies P rest Q end.

Lemma all_spec {T} (P : T -> Prop) l : all P l <-> forall a, In a l -> P a.
Proof. induction l; simpl; [tauto|]. rewrite IHl. intuition (subst; auto). Qed.

Lemma all_app {T} (P : T -> Prop) l l' : all P (l ++ l') <-> all P l /\ all P l'.
Proof. induction l; simpl; tauto. Qed.

Lemma all_tested {T} (test : T -> bool) (P : T -> Prop) l :
  (forall a, test a = true -> P a) -> forallb test l = true -> all P l.
Proof. rewrite all_spec, forallb_forall. auto. Qed.

Lemma conjunction_all {T} (P : T -> Prop) l : conjunction P l <-> all P l.
Proof. induction l as [|a [|b l] IH]; simpl in *; tauto. Qed.

Lemma implies_all {T} (P : T -> Prop) l (Q : Prop) : (all P l -> Q) -> implies P l Q.
Proof. induction l; simpl; auto. Qed.

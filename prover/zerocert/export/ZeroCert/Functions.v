(** The elementary functions that the standard library lacks. Exported statements use them.

    Like every function of Coq's reals they are total. Each agrees with the principal branch where
    its divisors are nonzero and its logarithms and roots have positive arguments. *)
From Coq Require Import Reals.
Local Open Scope R_scope.

Definition cot x := cos x / sin x.
Definition sec x := / cos x.
Definition csc x := / sin x.
Definition coth x := cosh x / sinh x.
Definition sech x := / cosh x.
Definition csch x := / sinh x.

Definition acot x := atan (/ x).
Definition asec x := acos (/ x).
Definition acsc x := asin (/ x).
Definition atan2 y x := 2 * atan (y / (sqrt (x ^ 2 + y ^ 2) + x)).
Definition acosh x := ln (x + sqrt (x - 1) * sqrt (x + 1)).
Definition atanh x := (ln (1 + x) - ln (1 - x)) / 2.
Definition acoth x := atanh (/ x).
Definition asech x := acosh (/ x).
Definition acsch x := arcsinh (/ x).

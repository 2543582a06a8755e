(** Definition 5.2 for any probability p. Statement.v has it for one half. *)
From Coq Require Import Reals Lra.
From Trustwalk Require Import Statement.

(** Whatever the past, model k is accurate with probability at least [p]. *)
Record accurate_with {Omega} (p : R) (P : set Omega -> R) (F : nat -> set Omega -> Prop)
    (good : nat -> set Omega) : Prop := {
  is_chance : 0 <= p <= 1;
  known_next : forall k, F (S k) (good k);
  at_least_p : forall k A, F k A -> p * P A <= P (fun w => A w /\ good k w) }.

(** At one half this is the hypothesis of the limit theorem. *)
Lemma accurate_with_half {Omega} (P : set Omega -> R) F good :
  probably_accurate P F good <-> accurate_with (1 / 2) P F good.
Proof.
  split.
  - intros [Hknown Hhalf]. split; [lra | exact Hknown |]. intros k A HA. specialize (Hhalf k A HA). lra.
  - intros [_ Hknown Hhalf]. split; [exact Hknown |]. intros k A HA. specialize (Hhalf k A HA). lra.
Qed.

(** Conjecture 5.1, from the definitions of Algorithm.v. Of the paper's results it assumes Lemmas 5.2 and 5.3. *)
From Coq Require Import Reals.
From Trustwalk Require Import Statement Accuracy Convergence Limit Algorithm PathLemmas.

(** A random run of Algorithm 5.1 whose models are good with conditional probability at least [p]. *)
Record random_run {Omega} (event : set Omega -> Prop) (P : set Omega -> R) (F : nat -> set Omega -> Prop)
    (p : R) (c : constants) (good : nat -> set Omega) (it : nat -> Omega -> iteration) : Prop := {
  run_probability : probability event P;
  run_filtration : filtration event F;
  radius_adapted : adapted F (fun k w => radius (it k w));
  measure_adapted : adapted F (fun k w => measure (it k w));
  run_accurate : accurate_with p P F good;
  run_admissible : admissible c;
  run_realizes : forall w, realization c (fun k => good k w) (fun k => it k w) }.

(** If the models are good with probability at least one half, tau tends to 0 almost surely. *)
Theorem conjecture_5_1 : forall (Omega : Type) event (P : set Omega -> R) F c good it,
  random_run event P F (1 / 2) c good it ->
  almost_surely event P (fun w => Un_cv (fun k => measure (it k w)) 0).
Proof.
  intros Omega event P F c good it [HP HF Hradius Hmeasure Hgood%accurate_with_half Hc Hit].
  exact (limit _ _ _ _ _ _ _ _ _ _ HP HF Hradius Hmeasure Hgood (algorithm_is_trust_region _ _ _ _ Hc Hit)).
Qed.

(** If they are good with a probability above 1/(1 + gamma), tau has a finite limit almost surely. *)
Theorem algorithm_converges : forall (Omega : Type) event (P : set Omega -> R) F p c good it,
  random_run event P F p c good it -> 1 / (1 + gamma c) < p ->
  almost_surely event P (fun w => exists l, Un_cv (fun k => measure (it k w)) l).
Proof.
  intros Omega event P F p c good it [HP HF Hradius Hmeasure Hgood Hc Hit].
  exact (convergence _ _ _ _ _ _ _ _ _ _ _ HP HF Hradius Hmeasure Hgood (algorithm_is_trust_region _ _ _ _ Hc Hit)).
Qed.

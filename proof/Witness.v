(** The hypotheses can be met, and not only by a trivial process. *)
From Coq Require Import Reals Lra.
From Trustwalk Require Import Statement Accuracy Algorithm PathLemmas Conjecture CoinMeasure CoinTosses Parabola.

(** For every p and gamma there is a random run of Algorithm 5.1 on which tau is never 0, and whose models
    are good with conditional probability exactly p. *)
Theorem runs_exist : forall p factor, 0 <= p <= 1 -> 1 < factor ->
  exists (Omega : Type) event (P : set Omega -> R) F c good it,
    random_run event P F p c good it /\ gamma c = factor /\
    (forall k w, 0 < measure (it k w)) /\
    (forall k A, F k A -> P (fun w => A w /\ good k w) = p * P A).
Proof.
  intros p factor Hp Hfactor. assert (Hstart : 0 < 1 <= 1) by lra.
  do 7 eexists. split; [exact (parabola_run factor 1 Hfactor Hstart p Hp) |]. repeat split.
  - intros k w. apply (parabola_positive factor 1 Hfactor Hstart).
  - exact (next_toss p Hp true).
Qed.

(** So the hypotheses of the limit theorem hold of a process with a fair coin on which tau is never 0. *)
Theorem hypotheses_can_be_met :
  exists (Omega : Type) event (P : set Omega -> R) F good gamma delta0 L delta tau,
    probability event P /\ filtration event F /\ adapted F delta /\ adapted F tau /\
    probably_accurate P F good /\ trust_region gamma delta0 L good delta tau /\
    (forall k w, 0 < tau k w) /\
    (forall k A, F k A -> P (fun w => A w /\ good k w) = 1 / 2 * P A).
Proof.
  destruct (runs_exist (1 / 2) 2) as (Omega & event & P & F & c & good & it & Hrun & _ & Hpositive & Hfair); [lra .. |].
  destruct Hrun as [HP HF Hradius Hmeasure Hgood%accurate_with_half Hc Hit].
  pose proof (algorithm_is_trust_region _ _ _ _ Hc Hit) as Hregion.
  exists Omega, event, P, F, good, (gamma c), (delta0 c), (kappa_Ltau c).
  exists (fun k w => radius (it k w)), (fun k w => measure (it k w)). tauto.
Qed.

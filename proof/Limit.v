(** The limit theorem: tau converges (Convergence.v) and its liminf is 0 (Liminf.v), so it tends to 0. *)
From Coq Require Import Reals Lra.
From Trustwalk Require Import Statement Events Probability Accuracy Convergence Liminf.

(** A convergent sequence of nonnegative numbers that is small again and again tends to 0. *)
Lemma limit_is_liminf (u : nat -> R) l : (forall k, 0 <= u k) -> Un_cv u l ->
  (forall eps m, 0 < eps -> exists k, (m <= k)%nat /\ u k < eps) -> Un_cv u 0.
Proof.
  intros Hpositive Hlimit Hoften eps Heps.
  destruct (Hlimit (eps / 3)) as [m Hm]; [lra |].
  destruct (Hoften (eps / 3) m) as (j & Hj & Hsmall); [lra |].
  exists m. intros k Hk. pose proof (Hm j Hj). pose proof (Hm k Hk). pose proof (Hpositive k).
  unfold R_dist in *. split_Rabs; lra.
Qed.

(** One half is above the threshold of convergence, whatever gamma is. *)
Lemma half_above_threshold gamma : 1 < gamma -> 1 / (1 + gamma) < 1 / 2.
Proof. intros Hgamma. apply Rmult_lt_compat_l; [lra | apply Rinv_lt_contravar; lra]. Qed.

(** Any process that obeys the paper's lemmas has lim tau = 0 almost surely. *)
Theorem limit : limit_theorem.
Proof.
  intros Omega event P F good gamma delta0 L delta tau HP HF Hdelta Htau Hgood%accurate_with_half Hrun.
  destruct (parameters _ _ _ _ _ _ Hrun) as [Hgamma _].
  eapply almost_surely_both.
  - exact (tau_converges Hdelta Htau Hgood Hrun (half_above_threshold gamma Hgamma)).
  - exact (liminf Hdelta Htau Hgood Hrun).
  - intros w [l Hl] Hoften. apply (limit_is_liminf _ l); trivial. intros k. apply (is_measure _ _ _ _ _ _ Hrun).
Qed.

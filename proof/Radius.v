(** What [trust_region] says of the radius on every path. *)
From Coq Require Import Reals Lra Lia.
From Trustwalk Require Import Statement.

Section Radius.
  Context {Omega : Type} {gamma delta0 L : R} {good : nat -> set Omega} {delta tau : nat -> Omega -> R}.
  Hypothesis Hrun : trust_region gamma delta0 L good delta tau.

  (** At each step there is a positive number that the radius is above on all paths. *)
  Lemma radius_floor k : exists d, 0 < d /\ forall w, d <= delta k w.
  Proof.
    pose proof Hrun as [(Hgamma & Hdelta0 & _) Hstart Hlevel _ _ _ _].
    assert (0 < / gamma) by (apply Rinv_0_lt_compat; lra).
    induction k as [| k (d & Hd & IH)].
    - exists delta0. split; [exact Hdelta0 |]. intros w. rewrite Hstart. lra.
    - exists (d / gamma). split; [nra |]. intros w. specialize (IH w). specialize (Hlevel k w). nra.
  Qed.

  (** The radius is positive. *)
  Lemma radius_positive k w : 0 < delta k w.
  Proof. destruct (radius_floor k) as (d & Hd & Hfloor). specialize (Hfloor w). lra. Qed.

  (** From some step on, the radius stays below any positive number. *)
  Lemma radius_stays_below b w : 0 < b -> exists m, forall k, (m <= k)%nat -> delta k w < b.
  Proof.
    intros Hb. destruct (radius_vanishes _ _ _ _ _ _ Hrun w b Hb) as [m Hm]. exists m. intros k Hk.
    specialize (Hm k Hk). unfold R_dist in Hm. split_Rabs; lra.
  Qed.
End Radius.

(** The paper's Theorem 5.1: if p is at least one half, then liminf tau = 0 almost surely.

    While tau is large and the radius small, the logarithm of the radius does at least as well as a fair walk.
    So it almost never falls to minus infinity, as it must on a path where tau stays large. *)
From Coq Require Import Reals Lra Lia Classical.
From Trustwalk Require Import Statement Events Probability Accuracy Ville Radius.

(** The logarithm keeps the order. *)
Lemma ln_monotone x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros Hx [Hlt | ->]; [left; now apply ln_increasing | lra]. Qed.

Section Liminf.
  Context {Omega : Type} {event : set Omega -> Prop} {P : set Omega -> R} {F : nat -> set Omega -> Prop}.
  Context {HP : probability event P} {HF : filtration event F}.
  Context {gamma delta0 L : R} {good : nat -> set Omega} {delta tau : nat -> Omega -> R}.
  Hypothesis Hdelta : adapted F delta.
  Hypothesis Htau : adapted F tau.
  Hypothesis Hgood : accurate_with (1 / 2) P F good.
  Hypothesis Hrun : trust_region gamma delta0 L good delta tau.

  (** In one step the logarithm of the radius moves by at most [ln gamma]. *)
  Lemma log_radius_step k w : ln (delta k w) - ln gamma <= ln (delta (S k) w) <= ln gamma + ln (delta k w).
  Proof.
    destruct (parameters _ _ _ _ _ _ Hrun) as [Hgamma _].
    destruct (one_level _ _ _ _ _ _ Hrun k w) as [Hlow Hhigh].
    pose proof (radius_positive Hrun k w). pose proof (radius_positive Hrun (S k) w).
    assert (0 < / gamma) by (apply Rinv_0_lt_compat; lra).
    unfold Rminus. rewrite <- ln_Rinv, <- !ln_mult by lra. split; apply ln_monotone; nra.
  Qed.

  Section Game.
    (** Below the radius [b], a good model enlarges the radius wherever tau is at least [eps]. *)
    Variables eps b : R.
    Hypothesis Hgrows : forall k w, good k w -> eps <= tau k w -> delta k w < b -> delta (S k) w = gamma * delta k w.

    (** How far the radius is below [gamma * b], on a logarithmic scale. *)
    Let depth (d : R) : R := ln gamma + ln b - ln d.

    (** A gambler who holds any multiple of the depth makes no favourable bet. *)
    Lemma sinking_is_unfavourable m rate : 0 < rate -> unfavourable_game (1 / 2) F good m
      (fun k w => rate * depth (delta k w))
      (fun _ _ => 2 * rate * ln gamma)
      (fun k w => eps <= tau k w /\ delta k w < b)
      (fun k w => delta k w < exp (ln gamma + ln b - / rate)).
    Proof.
      intros Hrate. destruct (parameters _ _ _ _ _ _ Hrun) as [Hgamma _].
      assert (Hlog : 0 < ln gamma) by (rewrite <- ln_1; apply ln_increasing; lra).
      unfold depth. split; [| measurable | measurable | | |].
      - intros k. apply (variable_constant (F k)).
      - intros _ _. nra.
      - intros k w _ Hdeep. apply ln_increasing in Hdeep; [| apply (radius_positive Hrun)].
        rewrite ln_exp in Hdeep. assert (rate * / rate = 1) by (field; lra). nra.
      - intros k w [Hlarge Hsmall] _. pose proof (log_radius_step k w) as Hstep.
        pose proof (radius_positive Hrun k w) as Hpositive. pose proof (ln_increasing _ _ Hpositive Hsmall).
        repeat split; [nra | nra |]. intros Hg. rewrite (Hgrows k w Hg Hlarge Hsmall), ln_mult by lra. lra.
    Qed.

    (** So it almost never happens that, from step [m] on, tau stays large and the radius small. *)
    Lemma stuck_null m : P (fun w => forall k, (m <= k)%nat -> eps <= tau k w /\ delta k w < b) = 0.
    Proof.
      set (stuck w := forall k, (m <= k)%nat -> eps <= tau k w /\ delta k w < b).
      assert (Hstuck : event stuck) by (unfold stuck; measurable).
      apply P_null; [exact Hstuck |]. intros a Ha.
      destruct (parameters _ _ _ _ _ _ Hrun) as [Hgamma _].
      assert (Hlog : 0 < ln gamma) by (rewrite <- ln_1; apply ln_increasing; lra).
      (* Choose the multiple so that she starts with at most a. *)
      destruct (radius_floor Hrun m) as (d & Hd & Hfloor).
      set (deepest := Rmax 1 (depth d)).
      assert (Hdeepest : 1 <= deepest /\ depth d <= deepest) by (split; [apply Rmax_l | apply Rmax_r]).
      set (rate := a / deepest).
      assert (Hrate : 0 < rate) by (apply Rdiv_lt_0_compat; lra).
      assert (Hville : share P stuck (fun w => delta m w < b) (rate * deepest)).
      { apply (ville Hgood (sinking_is_unfavourable m rate Hrate) stuck Hstuck); [auto | | measurable |].
        - intros w _. destruct (radius_stays_below Hrun _ w (exp_pos (ln gamma + ln b - / rate))) as [n Hn].
          exists (m + n)%nat. split; [| apply Hn]; lia.
        - intros w Hsmall. pose proof (ln_increasing _ _ (radius_positive Hrun m w) Hsmall).
          pose proof (ln_monotone _ _ Hd (Hfloor w)). unfold depth in *. nra. }
      unfold share in Hville. replace (rate * deepest) with a in Hville by (unfold rate; field; lra).
      rewrite (same_set (fun w => stuck w /\ delta m w < b) stuck) in Hville.
      - assert (P (fun w => delta m w < b) <= 1) by (apply P_at_most_one; measurable). nra.
      - intros w. split; [tauto |]. intros Hw. split; [exact Hw | apply (Hw m (le_n m))].
    Qed.
  End Game.

  (** The radius vanishes on every path, so tau almost never stays large. *)
  Lemma staying_large_null eps : 0 < eps -> P (fun w => exists m, forall k, (m <= k)%nat -> eps <= tau k w) = 0.
  Proof.
    intros Heps. destruct (good_grows _ _ _ _ _ _ Hrun eps Heps) as (b & Hb & Hgrows).
    apply Rle_antisym; [| apply P_nonnegative; measurable].
    apply (P_increasing _ (fun m w => forall k, (m <= k)%nat -> eps <= tau k w /\ delta k w < b));
      [measurable .. | | |].
    - intros m n w Hle Hstuck k Hk. apply Hstuck. lia.
    - intros w [m Hm]. destruct (radius_stays_below Hrun b w Hb) as [n Hn].
      exists (m + n)%nat. intros k Hk. split; [apply Hm | apply Hn]; lia.
    - intros m. rewrite <- (stuck_null eps b Hgrows m). apply P_monotone; [measurable .. | tauto].
  Qed.

  (** Theorem 5.1: almost surely, tau comes below every positive number again and again. *)
  Theorem liminf : almost_surely event P
    (fun w => forall eps m, 0 < eps -> exists k, (m <= k)%nat /\ tau k w < eps).
  Proof.
    apply (almost_surely_outside (fun n w => exists m, forall k, (m <= k)%nat -> / INR (S n) <= tau k w)).
    - measurable.
    - intros n. apply staying_large_null, Rinv_0_lt_compat, lt_0_INR. lia.
    - intros w Hout eps m Heps. destruct (archimed_cor1 eps Heps) as ([| n] & Hfine & Hn); [lia |].
      apply NNPP. intros Hnever. apply (Hout n). exists m. intros k Hk.
      apply Rnot_lt_le. intros Hlow. apply Hnever. exists k. split; [exact Hk | lra].
  Qed.
End Liminf.

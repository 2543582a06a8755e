(** If p > 1/(1 + gamma), then tau converges almost surely to a finite limit. No bound on tau is needed.

    Where tau is large and the radius small, the radius grows in the mean by a fixed share of itself, while tau
    moves by at most L times the radius. So tau can hardly move far unless the radius becomes large, and on
    every path there is a step after which it never does. *)
From Coq Require Import Reals Lra Lia Classical.
From Trustwalk Require Import Statement Events Probability Accuracy Ville Radius.

Section Convergence.
  Context {Omega : Type} {event : set Omega -> Prop} {P : set Omega -> R} {F : nat -> set Omega -> Prop}.
  Context {HP : probability event P} {HF : filtration event F}.
  Context {p gamma delta0 L : R} {good : nat -> set Omega} {delta tau : nat -> Omega -> R}.
  Hypothesis Hdelta : adapted F delta.
  Hypothesis Htau : adapted F tau.
  Hypothesis Hgood : accurate_with p P F good.
  Hypothesis Hrun : trust_region gamma delta0 L good delta tau.
  Hypothesis Hp : 1 / (1 + gamma) < p.

  Let Hmeasure : forall k w, 0 <= tau k w := is_measure _ _ _ _ _ _ Hrun.

  (** The share of itself that the radius gains in the mean, where a good model enlarges it. *)
  Let drift : R := p * gamma + (1 - p) / gamma - 1.

  (** The bound on p says just that this gain is positive. *)
  Lemma drift_positive : 0 < drift.
  Proof.
    destruct (parameters _ _ _ _ _ _ Hrun) as [Hgamma _].
    replace drift with ((p - 1 / (1 + gamma)) * ((gamma * gamma - 1) / gamma)) by (unfold drift; field; lra).
    apply Rmult_lt_0_compat; [lra | apply Rdiv_lt_0_compat; nra].
  Qed.

  (** Tau is at least [2 eps] again and again, and each time it later moves by [eps] or more. *)
  Definition restless (eps : R) : set Omega := fun w =>
    (forall m, exists k, (m <= k)%nat /\ 2 * eps <= tau k w) /\
    (forall k, 2 * eps <= tau k w -> exists j, (k <= j)%nat /\ eps <= Rabs (tau j w - tau k w)).

  (** That is an event. *)
  Lemma restless_event eps : event (restless eps).
  Proof. unfold restless. measurable. Qed.

  Section Game.
    (** Below the radius [beta], a good model enlarges the radius wherever tau is at least [eps]. *)
    Variables eps beta : R.
    Hypothesis Heps : 0 < eps.
    Hypothesis Hbeta : 0 < beta.
    Hypothesis Hgrows : forall k w, good k w -> eps <= tau k w -> delta k w < beta ->
      delta (S k) w = gamma * delta k w.

    (** At this price for a unit of radius, the radius's mean gain pays for the largest move of tau. *)
    Definition price : R := L / eps / drift.

    (** The price is positive. *)
    Lemma price_positive : 0 < price.
    Proof.
      destruct (parameters _ _ _ _ _ _ Hrun) as (_ & _ & HL).
      repeat apply Rdiv_lt_0_compat; auto using drift_positive.
    Qed.

    (** The gambler holds the distance that tau has moved since step [m], and the room left above the radius. *)
    Let capital (m k : nat) (w : Omega) : R := Rabs (tau k w - tau m w) / eps + price * (gamma * beta - delta k w).

    (** While the radius is below [beta] and tau has not moved by [eps], none of her bets is favourable. *)
    Lemma moving_is_unfavourable m : unfavourable_game p F good m (capital m)
      (fun k w => price * (gamma - / gamma) * delta k w)
      (fun k w => 2 * eps <= tau m w /\ delta k w < beta)
      (fun k w => eps <= Rabs (tau k w - tau m w)).
    Proof.
      pose proof price_positive as Hprice. pose proof drift_positive as Hdrift.
      pose proof Hrun as [(Hgamma & _ & HL) _ Hlevel _ Hlipschitz _ _].
      assert (Hinverse : 0 < / eps) by now apply Rinv_0_lt_compat.
      assert (Hshrink : / gamma < 1) by (rewrite <- Rinv_1; apply Rinv_lt_contravar; lra).
      assert (Hrate : 0 < price * (gamma - / gamma)) by nra.
      split; [| measurable | measurable | | |].
      - intros k. apply (variable_scaled (F k)); [exact Hrate | measurable_variable].
      - intros k w. pose proof (radius_positive Hrun k w). nra.
      - intros k w [_ Hsmall] Hmoved. unfold capital.
        assert (eps * / eps = 1) by (field; lra).
        assert (0 <= price * (gamma * beta - delta k w)) by (apply Rmult_le_pos; nra). nra.
      - intros k w [Hlarge Hsmall] Hnear. specialize (Hlevel k w). specialize (Hlipschitz k w). unfold capital.
        assert (Hmove : Rabs (tau (S k) w - tau m w) / eps
                        <= Rabs (tau k w - tau m w) / eps + price * drift * delta k w).
        { replace (price * drift * delta k w) with (L * delta k w / eps) by (unfold price; field; lra).
          rewrite <- Rdiv_plus_distr. apply Rmult_le_compat_r; [lra | split_Rabs; lra]. }
        unfold drift in Hmove. repeat split.
        + pose proof (Rabs_pos (tau (S k) w - tau m w)).
          apply Rplus_le_le_0_compat; apply Rmult_le_pos; nra.
        + assert (price * (delta k w / gamma) <= price * delta (S k) w) by (apply Rmult_le_compat_l; lra). lra.
        + intros Hg. rewrite (Hgrows k w Hg); [lra | split_Rabs; lra | exact Hsmall].
    Qed.

    (** So tau is unlikely to be restless while the radius stays below [beta] from step [m] on.
        The game begins at the first such step at which tau is at least [2 eps]. *)
    Lemma restless_with_small_radius m :
      P (fun w => restless eps w /\ forall k, (m <= k)%nat -> delta k w < beta) <= price * gamma * beta.
    Proof.
      pose proof price_positive as Hprice. pose proof restless_event as Hrestless.
      destruct (parameters _ _ _ _ _ _ Hrun) as [Hgamma _].
      assert (Hbound : 0 <= price * gamma * beta) by (apply Rmult_le_pos; nra).
      set (large n w := 2 * eps <= tau (m + n)%nat w).
      apply share_of_everything, (share_by_first large); [unfold large; measurable .. | exact Hbound | |].
      { intros w [[Hoften _] _] _. destruct (Hoften m) as (k & Hk & Hlarge).
        exists (k - m)%nat. unfold large. now replace (m + (k - m))%nat with k by lia. }
      intros n. set (start := (m + n)%nat).
      set (A w := first large n w /\ delta start w < beta).
      set (H w := restless eps w /\ large n w /\ forall k, (m <= k)%nat -> delta k w < beta).
      assert (HA : F start A) by (unfold A, large, start; measurable).
      assert (HH : event H) by (unfold H, large; measurable).
      assert (Hville : share P H A (price * gamma * beta)).
      { apply (ville Hgood (moving_is_unfavourable start) H HH); [| | exact HA |].
        - intros w k (_ & Hlarge & Hsmall) Hk. split; [exact Hlarge | apply Hsmall; unfold start in Hk; lia].
        - intros w ([_ Hmoves] & Hlarge & _). exact (Hmoves start Hlarge).
        - intros w [_ Hsmall]. pose proof (radius_positive Hrun start w).
          unfold capital. rewrite Rminus_eq_0, Rabs_R0. assert (0 <= gamma * beta - delta start w) by nra. nra. }
      eapply Rle_trans; [| eapply Rle_trans; [exact Hville |]].
      - apply P_monotone; [unfold large; measurable .. |].
        intros w ([Hr Hsmall] & _ & Hfirst). unfold H, A. pose proof (proj1 Hfirst).
        assert (delta start w < beta) by apply Hsmall, Nat.le_add_r. tauto.
      - apply Rmult_le_compat_l; [exact Hbound |].
        apply P_monotone; [unfold large; measurable .. | unfold A; tauto].
    Qed.

    (** The radius vanishes on every path, so the same bound holds without the condition on it. *)
    Lemma restless_unlikely : P (restless eps) <= price * gamma * beta.
    Proof.
      apply (P_increasing _ (fun m w => forall k, (m <= k)%nat -> delta k w < beta)).
      - apply restless_event.
      - measurable.
      - intros m n w Hle Hsmall k Hk. apply Hsmall. lia.
      - intros w _. exact (radius_stays_below Hrun beta w Hbeta).
      - exact restless_with_small_radius.
    Qed.
  End Game.

  (** As [beta] may be as small as we like, tau is almost never restless. *)
  Lemma restless_null eps : 0 < eps -> P (restless eps) = 0.
  Proof.
    intros Heps. apply P_null; [apply restless_event |]. intros a Ha.
    destruct (parameters _ _ _ _ _ _ Hrun) as [Hgamma _]. pose proof (price_positive eps Heps) as Hprice.
    destruct (good_grows _ _ _ _ _ _ Hrun eps Heps) as (b & Hb & Hgrows).
    set (beta := Rmin b (a / (price eps * gamma))).
    apply Rle_trans with (price eps * gamma * beta).
    - apply restless_unlikely; [exact Heps | |].
      + apply Rmin_pos; [exact Hb | apply Rdiv_lt_0_compat; nra].
      + intros k w Hg Hlarge Hsmall. apply Hgrows; trivial. exact (Rlt_le_trans _ _ _ Hsmall (Rmin_l _ _)).
    - replace a with (price eps * gamma * (a / (price eps * gamma))) at 1 by (field; lra).
      apply Rmult_le_compat_l; [nra | apply Rmin_r].
  Qed.

  (** On a path that is not restless, the late values of tau are within [2 eps] of each other. *)
  Lemma calm_is_narrow eps w : ~ restless eps w ->
    exists m, forall i j, (m <= i)%nat -> (m <= j)%nat -> Rabs (tau i w - tau j w) < 2 * eps.
  Proof.
    intros Hcalm. apply not_and_or in Hcalm as [Hrare | Hstill].
    - apply not_all_ex_not in Hrare as [m Hm]. exists m.
      assert (Hlow : forall k, (m <= k)%nat -> 0 <= tau k w < 2 * eps).
      { intros k Hk. split; [apply Hmeasure |]. apply Rnot_le_lt. intros Hlarge. apply Hm. now exists k. }
      intros i j Hi%Hlow Hj%Hlow. split_Rabs; lra.
    - apply not_all_ex_not in Hstill as [m Hm]. exists m.
      assert (Hnear : forall k, (m <= k)%nat -> Rabs (tau k w - tau m w) < eps).
      { intros k Hk. apply Rnot_le_lt. intros Hfar. apply Hm. intros _. now exists k. }
      intros i j Hi%Hnear Hj%Hnear. split_Rabs; lra.
  Qed.

  (** Almost every path is calm for eps = 1, 1/2, 1/3, ..., so tau is a Cauchy sequence on it. *)
  Lemma tau_converges : almost_surely event P (fun w => exists l, Un_cv (fun k => tau k w) l).
  Proof.
    apply (almost_surely_outside (fun n => restless (/ INR (S n)))).
    - intros n. apply restless_event.
    - intros n. apply restless_null, Rinv_0_lt_compat, lt_0_INR. lia.
    - intros w Hcalm. destruct (R_complete (fun k => tau k w)) as [l Hl]; [| now exists l].
      intros eps Heps. destruct (archimed_cor1 (eps / 2)) as ([| n] & Hfine & Hn); [lra | lia |].
      destruct (calm_is_narrow _ w (Hcalm n)) as [m Hm]. exists m. intros i j Hi Hj.
      specialize (Hm i j Hi Hj). unfold R_dist. lra.
  Qed.
End Convergence.

(** The limit theorem's hypotheses with any p > 1/(1 + gamma) in place of one half make tau converge. *)
Theorem convergence :
  forall (Omega : Type) event (P : set Omega -> R) F good p gamma delta0 L delta tau,
    probability event P -> filtration event F -> adapted F delta -> adapted F tau ->
    accurate_with p P F good -> trust_region gamma delta0 L good delta tau -> 1 / (1 + gamma) < p ->
    almost_surely event P (fun w => exists l, Un_cv (fun k => tau k w) l).
Proof.
  intros Omega event P F good p gamma delta0 L delta tau HP HF Hdelta Htau Hgood Hrun Hp.
  exact (tau_converges Hdelta Htau Hgood Hrun Hp).
Qed.

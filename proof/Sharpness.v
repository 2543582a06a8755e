(** One half cannot be lowered: for every p below it, and every gamma, some run does not have lim tau = 0.

    On the parabola a small power of the radius then shrinks in the mean. By Ville's inequality the radius stays
    under a geometric sequence with probability at least one half, and from a small first radius the point
    then never gets half way to the minimum. *)
From Coq Require Import Reals Lra Lia Classical.
From Trustwalk Require Import Statement Events Probability Accuracy Ville Liminf.
From Trustwalk Require Import Algorithm PathLemmas Conjecture OuterMeasure CoinMeasure CoinTosses Parabola.

(** The exponential keeps the order. *)
Lemma exp_monotone x y : x <= y -> exp x <= exp y.
Proof. intros [Hlt | ->]; [left; now apply exp_increasing | lra]. Qed.

Section Sharpness.
  Variables p factor : R.
  Hypothesis Hp : 0 <= p <= 1.
  Hypothesis Hlow : p < 1 / 2.
  Hypothesis Hfactor : 1 < factor.

  (** The radius to the power [alpha] is multiplied by at most [gain] on heads and divided by it on tails,
      so in the mean it is multiplied by at most [mean]. *)
  Let gain : R := 2 * (1 - p).
  Let alpha : R := ln gain / ln factor.
  Let mean : R := p * gain + (1 - p) / gain.

  (** The radius will stay below [start * margin * ratio ^ k], which sums to one half. *)
  Let ratio : R := exp (ln mean / alpha).
  Let margin : R := exp (ln 2 / alpha).
  Let start : R := (1 - ratio) / margin / 2.

  (** The power is positive and turns gamma into [gain]. *)
  Lemma alpha_positive : 0 < alpha /\ alpha * ln factor = ln gain.
  Proof.
    assert (0 < ln gain /\ 0 < ln factor) as [Hgain Hlog].
    { rewrite <- ln_1. unfold gain. split; apply ln_increasing; lra. }
    unfold alpha. split; [now apply Rdiv_lt_0_compat | field; lra].
  Qed.

  (** The mean factor is below 1 because p is below one half. *)
  Lemma mean_range : 0 < mean < 1.
  Proof. replace mean with (2 * p * (1 - p) + 1 / 2) by (unfold mean, gain; field; lra). nra. Qed.

  (** So the sequence falls. *)
  Lemma ratio_range : 0 < ratio < 1.
  Proof.
    split; [apply exp_pos |]. rewrite <- exp_0. apply exp_increasing.
    assert (ln mean < 0) by (rewrite <- ln_1; apply ln_increasing; apply mean_range).
    pose proof (Rinv_0_lt_compat _ (proj1 alpha_positive)). nra.
  Qed.

  (** The first radius is admissible. *)
  Lemma start_range : 0 < start <= 1.
  Proof.
    assert (Hmargin : 1 <= margin).
    { rewrite <- exp_0. apply exp_monotone. pose proof ln_lt_2.
      pose proof (Rinv_0_lt_compat _ (proj1 alpha_positive)). nra. }
    assert (start * margin = (1 - ratio) / 2) by (unfold start; field; lra). pose proof ratio_range. nra.
  Qed.

  Local Notation x := (point factor start).
  Local Notation delta := (reach factor start).
  Local Notation P := (chance p Hp).

  (** The gambler starts with one half, and her capital is (delta / start) ^ alpha / mean ^ k / 2. *)
  Let height (k : nat) (w : tosses) : R := alpha * (ln (delta k w) - ln start) - INR k * ln mean.
  Let capital (k : nat) (w : tosses) : R := exp (height k w) / 2.

  (** If the radius is multiplied by at most [r], and r ^ alpha is [g], her capital is by [g / mean] or less. *)
  Lemma capital_step k w r g : 0 < r -> 0 < g -> alpha * ln r = ln g -> delta (S k) w <= r * delta k w ->
    capital (S k) w <= capital k w * (g / mean).
  Proof.
    intros Hr Hg Hpower Hstep. destruct alpha_positive as [Halpha _]. pose proof mean_range as Hmean.
    apply ln_monotone in Hstep; [| apply (parabola_positive _ _ Hfactor start_range)].
    rewrite ln_mult in Hstep; [| exact Hr | apply (parabola_positive _ _ Hfactor start_range)].
    assert (Hheight : height (S k) w <= height k w + ln g + - ln mean) by (unfold height; rewrite S_INR; nra).
    apply exp_monotone in Hheight. rewrite !exp_plus, exp_Ropp, !exp_ln in Hheight by lra. unfold capital. lra.
  Qed.

  (** Her capital depends on the earlier tosses alone. *)
  Lemma capital_causal k w w' : agree k w w' -> capital k w = capital k w'.
  Proof. intros Hagree. unfold capital, height. now rewrite (proj2 (parabola_causal factor start k w w' Hagree)). Qed.

  (** She bets against tails, which have probability 1 - p, and none of her bets is favourable. *)
  Lemma growing_is_unfavourable : unfavourable_game (1 - p) decided (shows false) 0 capital
    (fun k w => capital k w * ((gain - / gain) / mean)) (fun _ _ => True) (fun k w => 1 <= capital k w).
  Proof.
    pose proof mean_range as Hmean. destruct alpha_positive as [_ Hpower].
    assert (Hgain : 1 < gain) by (unfold gain; lra).
    assert (Hinverse : 0 < / gain < 1).
    { split; [apply Rinv_0_lt_compat | rewrite <- Rinv_1; apply Rinv_lt_contravar]; lra. }
    assert (Hcapital : forall k w, 0 <= capital k w).
    { intros k w. pose proof (exp_pos (height k w)). unfold capital. lra. }
    split.
    - apply causal_adapted. intros k w w' Hagree. now rewrite (capital_causal k w w' Hagree).
    - now intros k _ w w'.
    - intros k _ w w' Hagree. now rewrite (capital_causal k w w' Hagree).
    - intros k w. apply Rmult_le_pos; [apply Hcapital | left; apply Rdiv_lt_0_compat; lra].
    - trivial.
    - intros k w _ _. repeat split; [apply Hcapital | |].
      + eapply Rle_trans; [apply (capital_step k w factor gain); try lra |].
        * destruct (parabola_run _ _ Hfactor start_range p Hp) as [_ _ _ _ _ Hc Hit].
          apply (radius_one_level Hc (Hit w) k).
        * right. unfold mean. field. unfold gain. nra.
      + intros Htails. eapply Rle_trans; [apply (capital_step k w (/ factor) (/ gain)); try lra |].
        * apply Rinv_0_lt_compat. lra.
        * rewrite !ln_Rinv; lra.
        * rewrite (proj2 (parabola_next _ _ k w)), Htails. unfold resize. lra.
        * right. unfold mean. field. unfold gain. nra.
  Qed.

  (** Until she wins, the radius is under the geometric sequence. *)
  Lemma radius_geometric k w : capital k w < 1 -> delta k w <= start * margin * ratio ^ k.
  Proof.
    intros Hpoor. destruct alpha_positive as [Halpha _].
    assert (Hheight : height k w < ln 2) by (apply exp_lt_inv; rewrite exp_ln; unfold capital in Hpoor; lra).
    rewrite <- (Rpower_pow k ratio) by apply ratio_range. unfold Rpower, ratio, margin. rewrite ln_exp.
    rewrite <- (exp_ln (delta k w)) by apply (parabola_positive _ _ Hfactor start_range).
    rewrite <- (exp_ln start) at 2 by apply start_range. rewrite <- !exp_plus.
    apply exp_monotone, (Rmult_le_reg_l alpha); [exact Halpha |].
    replace (alpha * (_ + _)) with (alpha * ln start + ln 2 + INR k * ln mean) by (field; lra).
    unfold height in Hheight. lra.
  Qed.

  (** If she never wins, the point stays above one half. *)
  Lemma point_stays_away w : (forall k, capital k w < 1) -> forall k, 1 / 2 + ratio ^ k / 2 <= x k w.
  Proof.
    intros Hpoor. induction k as [| k IH]; [change (x 0 w) with 1; lra |].
    rewrite (proj1 (parabola_next _ _ k w)), <- tech_pow_Rmult.
    pose proof (radius_geometric k w (Hpoor k)) as Hradius.
    replace (start * margin) with ((1 - ratio) / 2) in Hradius by (unfold start; field; apply Rgt_not_eq, exp_pos).
    destruct (parabola_positive _ _ Hfactor start_range k w) as [Hx Hd].
    pose proof (stride_range _ _ Hx Hd (w k)). lra.
  Qed.

  (** So it is not almost sure that the point tends to 0: that takes a win, whose chance is at most one half. *)
  Lemma parabola_stalls : ~ almost_surely (splits P) P (fun w => Un_cv (fun k => x k w) 0).
  Proof.
    intros (N & HN & Hnull & Hlimit).
    pose proof (coin_probability p Hp) as HP. pose proof (coin_filtration p Hp) as HF.
    assert (Hhalf : P (fun w => ~ N w) <= 1 / 2).
    { apply share_of_everything.
      apply (ville (coin_accurate p Hp false) growing_is_unfavourable); [measurable | trivial | | measurable |].
      - intros w Hw. apply NNPP. intros Hnever. destruct (Hlimit w Hw (1 / 2)) as [k Hk]; [lra |].
        specialize (Hk k (le_n k)). pose proof (pow_lt ratio k (proj1 ratio_range)).
        enough (1 / 2 + ratio ^ k / 2 <= x k w) by (unfold R_dist in Hk; split_Rabs; lra).
        apply point_stays_away. intros j. apply Rnot_le_lt. intros Hwon. apply Hnever.
        exists j. split; [lia | exact Hwon].
      - intros w _. assert (Hlevel : height 0 w = 0) by (unfold height; change (delta 0 w) with start; simpl; lra).
        unfold capital. rewrite Hlevel, exp_0. lra. }
    pose proof (HN (fun _ => True)) as Hsum. rewrite (total _ _ HP) in Hsum.
    rewrite (same_set (fun w => True /\ N w) N), (same_set (fun w => True /\ ~ N w) (fun w => ~ N w)) in Hsum by tauto.
    lra.
  Qed.
End Sharpness.

(** Below one half, for every gamma, there is a run of Algorithm 5.1 on which the conclusion fails. *)
Theorem half_is_sharp : forall p factor, 0 <= p < 1 / 2 -> 1 < factor ->
  exists (Omega : Type) event (P : set Omega -> R) F c good it,
    random_run event P F p c good it /\ gamma c = factor /\
    ~ almost_surely event P (fun w => Un_cv (fun k => measure (it k w)) 0).
Proof.
  intros p factor [Hpositive Hlow] Hfactor. assert (Hp : 0 <= p <= 1) by lra.
  do 7 eexists. split; [exact (parabola_run factor _ Hfactor (start_range p factor Hp Hlow Hfactor) p Hp) |].
  split; [reflexivity | exact (parabola_stalls p factor Hp Hlow Hfactor)].
Qed.

(** So the limit theorem is false with any smaller number in place of one half. *)
Theorem limit_needs_half : forall p, 0 <= p < 1 / 2 ->
  ~ forall (Omega : Type) event (P : set Omega -> R) F good gamma delta0 L delta tau,
      probability event P -> filtration event F -> adapted F delta -> adapted F tau ->
      accurate_with p P F good -> trust_region gamma delta0 L good delta tau ->
      almost_surely event P (fun w => Un_cv (fun k => tau k w) 0).
Proof.
  intros p Hp Hlimit.
  destruct (half_is_sharp p 2 Hp) as (Omega & event & P & F & c & good & it & Hrun & _ & Hfails); [lra |].
  destruct Hrun as [HP HF Hradius Hmeasure Hgood Hc Hit]. apply Hfails.
  exact (Hlimit _ _ _ _ _ _ _ _ _ _ HP HF Hradius Hmeasure Hgood (algorithm_is_trust_region _ _ _ _ Hc Hit)).
Qed.

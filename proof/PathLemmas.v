(** The paper's Lemmas 5.4 and 5.5, and with them every field of [trust_region], from Algorithm.v. *)
From Coq Require Import Reals Lra Lia Classical.
From Trustwalk Require Import Statement Algorithm.

(** [Q] holds of all positive numbers that are small enough. *)
Definition near_zero (Q : R -> Prop) : Prop := exists b, 0 < b /\ forall d, 0 < d < b -> Q d.

(** Any multiple of a small enough number is below a given positive one. *)
Lemma near_zero_linear a x : 0 < x -> near_zero (fun d => a * d <= x).
Proof.
  intros Hx. pose proof (Rabs_pos a). pose proof (Rle_abs a). exists (x / (Rabs a + 1)).
  split; [apply Rdiv_lt_0_compat; lra |]. intros d Hd.
  assert ((Rabs a + 1) * (x / (Rabs a + 1)) = x) by (field; lra). nra.
Qed.

(** Two such demands can be met at once. *)
Lemma near_zero_and Q1 Q2 : near_zero Q1 -> near_zero Q2 -> near_zero (fun d => Q1 d /\ Q2 d).
Proof.
  intros (b1 & Hb1 & H1) (b2 & Hb2 & H2). exists (Rmin b1 b2). split; [now apply Rmin_pos |].
  intros d Hd. pose proof (Rmin_l b1 b2). pose proof (Rmin_r b1 b2). split; [apply H1 | apply H2]; lra.
Qed.

(** A step that passes the test lowers f by the share eta1 of what the model predicts, and conversely. *)
Lemma accepted_iff c i : accepted c i <-> 0 < predicted i /\ eta1 c * predicted i <= f_centre i - f_trial i.
Proof.
  unfold accepted. split; intros [Hpositive Hratio]; split; trivial.
  all: assert ((f_centre i - f_trial i) / predicted i * predicted i = f_centre i - f_trial i) by (field; lra); nra.
Qed.

(** If the model's measure is at least [t], so is its curvature, or else both |g| and |g| / |H| are. *)
Lemma large_model_measure i t u : 0 <= u <= t -> u <= radius i -> t <= model_measure i ->
  t <= curvature i \/ (t <= gradient_norm i /\ u <= cauchy_length i).
Proof.
  intros Hu Hradius [Hgradient | Hcurvature]%Rmax_Rle; [right | now left].
  pose proof (Rmax_l 1 (hessian_norm i)) as Hone. pose proof (Rmax_r 1 (hessian_norm i)) as Hnorm.
  set (scale := Rmax 1 (hessian_norm i)) in *.
  assert (gradient_norm i / scale * scale = gradient_norm i) by (field; lra).
  assert (Hscaled : t * scale <= gradient_norm i) by nra.
  split; [nra |]. unfold cauchy_length. destruct (Rlt_dec 0 (hessian_norm i)) as [Hcurved | _]; [| exact Hradius].
  apply Rmin_glb; [| exact Hradius].
  assert (gradient_norm i / hessian_norm i * hessian_norm i = gradient_norm i) by (field; lra).
  assert (u * hessian_norm i <= t * scale) by nra. nra.
Qed.

Section Path.
  Context {c : constants} {good : nat -> Prop} {it : nat -> iteration}.
  Hypothesis Hc : admissible c.
  Hypothesis Hit : realization c good it.

  Local Notation delta k := (radius (it k)).
  Local Notation f k := (f_centre (it k)).

  (** To divide by gamma is to shrink. *)
  Lemma shrink_factor : 0 < / gamma c < 1.
  Proof.
    pose proof (gamma_range c Hc). split; [apply Rinv_0_lt_compat; lra |].
    rewrite <- Rinv_1. apply Rinv_lt_contravar; lra.
  Qed.

  (** The radius is positive and never passes the cap. *)
  Lemma radius_range k : 0 < delta k <= delta_max c.
  Proof.
    pose proof shrink_factor. pose proof (gamma_range c Hc). induction k as [| k IH].
    - rewrite (first_radius _ _ _ Hit). apply (delta_range c Hc).
    - destruct (classic (enlarges c (it k))) as [Hup | Hdown].
      + rewrite (radius_up _ _ _ Hit k Hup). split; [apply Rmin_pos; nra | apply Rmin_r].
      + rewrite (radius_down _ _ _ Hit k Hdown). nra.
  Qed.

  (** The radius moves by at most one factor gamma, also at the cap. *)
  Lemma radius_one_level k : delta k / gamma c <= delta (S k) <= gamma c * delta k.
  Proof.
    pose proof shrink_factor. pose proof (gamma_range c Hc). pose proof (radius_range k).
    destruct (classic (enlarges c (it k))) as [Hup | Hdown].
    - rewrite (radius_up _ _ _ Hit k Hup). split; [apply Rmin_glb; nra | apply Rmin_l].
    - rewrite (radius_down _ _ _ Hit k Hdown). nra.
  Qed.

  (** Assumption 5.2 in terms of the model's measure: [u] is any length up to the radius, the measure and 1. *)
  Lemma predicted_at_least k t u : 0 <= u <= t -> u <= delta k -> u <= 1 -> t <= model_measure (it k) ->
    kappa_fod c / 2 * (t * u ^ 2) <= predicted (it k).
  Proof.
    intros Hu Hradius Hone Hlarge. eapply Rle_trans; [| apply (optimal_decrease _ _ _ Hit)].
    apply Rmult_le_compat_l; [destruct (kappa_range c Hc); lra |]. apply Rmax_Rle.
    destruct (large_model_measure (it k) t u Hu Hradius Hlarge) as [Hcurvature | [Hgradient Hlength]].
    - right. pose proof (Rmax_l (curvature (it k)) 0). apply Rmult_le_compat; nra.
    - left. apply Rmult_le_compat; nra.
  Qed.

  (** The value of f never rises. *)
  Lemma f_decreasing : Un_decreasing (fun k => f k).
  Proof.
    intros k. destruct (eta_range c Hc) as [Heta _]. destruct (classic (accepted c (it k))) as [Hyes | Hno].
    - rewrite (moves _ _ _ Hit k Hyes). apply accepted_iff in Hyes. nra.
    - rewrite (stays _ _ _ Hit k Hno). lra.
  Qed.

  (** It is bounded below, so in the end it falls by less than any positive amount in a step. *)
  Lemma f_settles drop : 0 < drop -> exists m, forall k, (m <= k)%nat -> f k - f (S k) < drop.
  Proof.
    intros Hdrop. destruct (decreasing_cv _ f_decreasing) as [l Hl].
    - exists (- f_low c). intros x [k ->]. pose proof (bounded_below _ _ _ Hit k). unfold opp_seq. lra.
    - destruct (Hl (drop / 2)) as [m Hm]; [lra |]. exists m. intros k Hk.
      pose proof (Hm k Hk). pose proof (Hm (S k) (le_S _ _ Hk)). unfold R_dist in *. split_Rabs; lra.
  Qed.

  (** To enlarge a radius of [e] or more costs a fixed decrease of f. *)
  Lemma enlarging_costs e : 0 < e ->
    exists drop, 0 < drop /\ forall k, e <= delta k -> enlarges c (it k) -> drop <= f k - f (S k).
  Proof.
    intros He. destruct (eta_range c Hc) as [Heta1 Heta2]. destruct (kappa_range c Hc) as [Hfod _].
    assert (Ht : 0 < eta2 c * e) by nra.
    assert (Hsmall : near_zero (fun u => 1 * u <= eta2 c * e /\ 1 * u <= e /\ 1 * u <= 1)).
    { repeat apply near_zero_and; apply near_zero_linear; lra. }
    destruct Hsmall as (b & Hb & Hsmall). specialize (Hsmall (b / 2) ltac:(lra)).
    exists (eta1 c * (kappa_fod c / 2 * (eta2 c * e * (b / 2) ^ 2))). split.
    - apply Rmult_lt_0_compat; [lra |]. apply Rmult_lt_0_compat; [lra |]. apply Rmult_lt_0_compat; nra.
    - intros k Hlarge [Haccepted Htest]. rewrite (moves _ _ _ Hit k Haccepted).
      apply accepted_iff in Haccepted as [_ Hdecrease]. eapply Rle_trans; [| exact Hdecrease].
      apply Rmult_le_compat_l; [lra |]. apply predicted_at_least; nra.
  Qed.

  (** Lemma 5.4: the radius tends to 0. In the end a radius of [e] or more can only shrink. *)
  Lemma radius_tends_to_zero : Un_cv (fun k => delta k) 0.
  Proof.
    intros eps Heps. pose proof shrink_factor as Hshrink. pose proof (gamma_range c Hc) as Hgamma.
    set (e := eps / gamma c). assert (He : 0 < e /\ gamma c * e = eps) by (unfold e; split; [nra | field; lra]).
    destruct (enlarging_costs e (proj1 He)) as (drop & Hdrop & Hcost). destruct (f_settles drop Hdrop) as [m Hm].
    assert (Hfalls : forall n, delta (n + m)%nat < eps \/ delta (n + m)%nat <= delta m * (/ gamma c) ^ n).
    { induction n as [| n IH]; [right; simpl; lra |]. simpl.
      destruct (Rlt_le_dec (delta (n + m)%nat) e) as [Hsmall | Hlarge].
      - left. pose proof (radius_one_level (n + m)). nra.
      - rewrite (radius_down _ _ _ Hit).
        + destruct IH; [left | right]; nra.
        + intros Hup. specialize (Hcost _ Hlarge Hup). specialize (Hm (n + m)%nat ltac:(lia)). lra. }
    pose proof (radius_range m) as Hstart.
    destruct (pow_lt_1_zero (/ gamma c) ltac:(split_Rabs; lra) (eps / delta m)) as [n Hn].
    { apply Rdiv_lt_0_compat; lra. }
    exists (n + m)%nat. intros k Hk. pose proof (radius_range k).
    specialize (Hfalls (k - m)%nat). replace (k - m + m)%nat with k in Hfalls by lia.
    specialize (Hn (k - m)%nat ltac:(lia)). apply Rabs_def2 in Hn.
    assert (delta m * (eps / delta m) = eps) by (field; lra).
    unfold R_dist. rewrite Rminus_0_r, Rabs_right by lra. destruct Hfalls; nra.
  Qed.

  (** Lemma 5.5: the step of a good model is accepted if the radius is small beside the model's measure. *)
  Lemma good_accepted k t : good k -> t <= model_measure (it k) -> delta k <= t -> delta k <= 1 ->
    4 * kappa_ef c * delta k <= kappa_fod c * (1 - eta1 c) * t -> accepted c (it k).
  Proof.
    intros Hgood Hlarge Ht Hone Hsmall. pose proof (radius_range k) as Hradius.
    destruct (eta_range c Hc) as [Heta _]. destruct (kappa_range c Hc) as [Hfod _].
    assert (Hpredicted : kappa_fod c / 2 * (t * delta k ^ 2) <= predicted (it k)) by (apply predicted_at_least; lra).
    assert (Hsquare : 0 < delta k ^ 2) by nra.
    apply accepted_iff. split.
    - eapply Rlt_le_trans; [| exact Hpredicted]. apply Rmult_lt_0_compat; nra.
    - assert (Herror : 2 * (kappa_ef c * delta k ^ 3) <= (1 - eta1 c) * predicted (it k)).
      { apply (Rmult_le_compat_r (delta k ^ 2)) in Hsmall; [| lra].
        apply (Rmult_le_compat_l (1 - eta1 c)) in Hpredicted; lra. }
      destruct (value_error _ _ _ Hit k Hgood) as [Hcentre Htrial]. unfold predicted in *. split_Rabs; lra.
  Qed.

  (** The conditions of the paper's inequality (12), which make a radius [d] small beside [eps]. *)
  Definition small_beside (eps d : R) : Prop :=
    kappa_etau c * d <= eps / 2 /\ 1 * d <= eps / 2 /\ 1 * d <= 1 /\ eta2 c * d <= eps / 2 /\
    4 * kappa_ef c * d <= kappa_fod c * (1 - eta1 c) * (eps / 2) /\ gamma c * d <= delta_max c.

  (** All radii that are small enough meet them. The bound depends on the constants alone. *)
  Lemma small_beside_near_zero eps : 0 < eps -> near_zero (small_beside eps).
  Proof.
    intros Heps. pose proof Hc as [_ [Heta _] Hdelta [Hfod _]].
    assert (0 < kappa_fod c * (1 - eta1 c)) by nra.
    repeat apply near_zero_and; apply near_zero_linear; nra.
  Qed.

  (** The step of Theorem 5.1: where tau is at least [eps], a good model multiplies such a radius by gamma. *)
  Lemma good_enlarges eps k : good k -> eps <= measure (it k) -> small_beside eps (delta k) ->
    delta (S k) = gamma c * delta k.
  Proof.
    intros Hgood Hlarge (Herror & Hhalf & Hone & Htest & Hvalue & Hcap).
    assert (Hmodel : eps / 2 <= model_measure (it k)).
    { pose proof (measure_error _ _ _ Hit k Hgood). split_Rabs; lra. }
    rewrite (radius_up _ _ _ Hit k); [now apply Rmin_left |].
    split; [apply (good_accepted k (eps / 2)) |]; trivial; lra.
  Qed.
End Path.

(** A process all of whose paths are realizations of Algorithm 5.1 obeys the hypotheses of Statement.v. *)
Theorem algorithm_is_trust_region : forall (Omega : Type) c (good : nat -> set Omega) (it : nat -> Omega -> iteration),
  admissible c -> (forall w, realization c (fun k => good k w) (fun k => it k w)) ->
  trust_region (gamma c) (delta0 c) (kappa_Ltau c) good (fun k w => radius (it k w)) (fun k w => measure (it k w)).
Proof.
  intros Omega c good it Hc Hit. pose proof Hc as [Hgamma _ Hdelta [_ HL]]. split.
  - lra.
  - intros w. exact (first_radius _ _ _ (Hit w)).
  - intros k w. exact (radius_one_level Hc (Hit w) k).
  - intros k w. exact (measure_nonnegative _ _ _ (Hit w) k).
  - intros k w. eapply Rle_trans; [exact (measure_lipschitz _ _ _ (Hit w) k) |].
    apply Rmult_le_compat_l; [lra | exact (within_radius _ _ _ (Hit w) k)].
  - intros w. exact (radius_tends_to_zero Hc (Hit w)).
  - intros eps Heps. destruct (small_beside_near_zero Hc eps Heps) as (b & Hb & Hsmall).
    exists b. split; [exact Hb |]. intros k w Hgood Hlarge Hbelow.
    apply (good_enlarges Hc (Hit w) eps k Hgood Hlarge), Hsmall.
    split; [apply (radius_range Hc (Hit w)) | exact Hbelow].
Qed.

(** An example: Algorithm 5.1 on f(x) = x^2 / 2 from x = 1, where tau(x) = |x|.

    On heads the model is f itself, and the step goes half way to 0 or as far as the radius allows.
    On tails the model is constant and there is no step. *)
From Coq Require Import Reals Lra.
From Trustwalk Require Import Statement Accuracy Algorithm PathLemmas Conjecture OuterMeasure CoinMeasure CoinTosses.

Section Parabola.
  (** The factor gamma and the first radius are free. *)
  Variables factor start : R.
  Hypothesis Hfactor : 1 < factor.
  Hypothesis Hstart : 0 < start <= 1.

  (** The other parameters, and constants that suit this f. *)
  Definition parabola_constants : constants := {|
    gamma := factor; eta1 := 1 / 10; eta2 := 1; delta0 := start; delta_max := 1;
    kappa_fod := 1 / 2; kappa_ef := 1; kappa_Ltau := 1; kappa_etau := 1; f_low := 0 |}.

  (** The length of the step from [x] with the radius [d]. *)
  Definition stride (heads : bool) (x d : R) : R := if heads then Rmin d (x / 2) else 0.

  (** The next radius. *)
  Definition resize (heads : bool) (x d : R) : R :=
    if heads then if Rle_dec d x then Rmin (factor * d) 1 else d / factor else d / factor.

  (** The point and the radius after [k] tosses. *)
  Fixpoint point (k : nat) (w : tosses) : R :=
    match k with O => 1 | S k => point k w - stride (w k) (point k w) (reach k w) end
  with reach (k : nat) (w : tosses) : R :=
    match k with O => start | S k => resize (w k) (point k w) (reach k w) end.

  (** The recursion, spelled out for rewriting. *)
  Lemma parabola_next k w :
    point (S k) w = point k w - stride (w k) (point k w) (reach k w) /\
    reach (S k) w = resize (w k) (point k w) (reach k w).
  Proof using. split; reflexivity. Qed.

  (** The numbers of one iteration. *)
  Definition parabola_step (heads : bool) (x d : R) : iteration := {|
    radius := d;
    measure := x;
    f_centre := x * x / 2;
    f_trial := (x - stride heads x d) * (x - stride heads x d) / 2;
    m_centre := x * x / 2;
    m_trial := (x - stride heads x d) * (x - stride heads x d) / 2;
    gradient_norm := if heads then x else 0;
    hessian_norm := if heads then 1 else 0;
    curvature := if heads then -1 else 0;
    step_length := stride heads x d |}.

  (** Iteration [k] on the outcome [w]. *)
  Definition parabola (k : nat) (w : tosses) : iteration := parabola_step (w k) (point k w) (reach k w).

  Section Step.
    Variables x d : R.
    Hypothesis Hx : 0 < x.
    Hypothesis Hd : 0 < d.

    (** A step stays within the radius and goes at most half way. *)
    Lemma stride_range heads : 0 <= stride heads x d <= d /\ stride heads x d <= x / 2.
    Proof. unfold stride, Rmin. destruct heads; [destruct (Rle_dec _ _) |]; lra. Qed.

    (** The exact model has the true measure. *)
    Lemma exact_measure : model_measure (parabola_step true x d) = x.
    Proof. unfold model_measure. simpl. rewrite (Rmax_left 1 1), Rmax_left; lra. Qed.

    (** The step is accepted just on heads. *)
    Lemma parabola_accepted heads : accepted parabola_constants (parabola_step heads x d) <-> heads = true.
    Proof.
      rewrite accepted_iff. unfold predicted. destruct heads; simpl.
      - split; [reflexivity |]. intros _. unfold Rmin. destruct (Rle_dec _ _); nra.
      - split; [lra | discriminate].
    Qed.

    (** The radius is enlarged just on heads, and only if it is at most [x]. *)
    Lemma parabola_enlarges heads : enlarges parabola_constants (parabola_step heads x d) <-> heads = true /\ d <= x.
    Proof.
      unfold enlarges. rewrite parabola_accepted.
      split; intros [-> Htest]; rewrite exact_measure in *; simpl in *; split; trivial; lra.
    Qed.

    (** Both models meet Assumption 5.2. *)
    Lemma parabola_decrease heads (i := parabola_step heads x d) :
      1 / 2 / 2 * Rmax (gradient_norm i * cauchy_length i) (Rmax (curvature i) 0 * radius i ^ 2) <= predicted i.
    Proof.
      unfold predicted, cauchy_length. destruct heads; simpl; rewrite (Rmax_right _ 0) by lra.
      - destruct (Rlt_dec 0 1); [| lra]. unfold Rmax, Rmin. repeat destruct (Rle_dec _ _); nra.
      - rewrite Rmax_right; lra.
    Qed.
  End Step.

  (** The point never reaches 0, and nor does the radius. *)
  Lemma parabola_positive k w : 0 < point k w /\ 0 < reach k w.
  Proof.
    induction k as [| k [Hx Hd]]; simpl; [lra |]. split.
    - pose proof (stride_range _ _ Hx Hd (w k)). lra.
    - assert (0 < reach k w / factor) by (apply Rdiv_lt_0_compat; lra).
      unfold resize. destruct (w k); [destruct (Rle_dec _ _) |]; trivial. apply Rmin_pos; nra.
  Qed.

  (** They depend on the earlier tosses alone. *)
  Lemma parabola_causal k w w' : agree k w w' -> point k w = point k w' /\ reach k w = reach k w'.
  Proof using.
    induction k as [| k IH]; intros Hagree; simpl; [auto |].
    destruct IH as [-> ->]; [intros i Hi; apply Hagree, Nat.lt_lt_succ_r, Hi |].
    rewrite (Hagree k (Nat.lt_succ_diag_r k)). auto.
  Qed.

  (** Every sequence of tosses gives a realization of Algorithm 5.1. *)
  Lemma parabola_realizes w : realization parabola_constants (fun k => shows true k w) (fun k => parabola k w).
  Proof.
    split; [reflexivity | intros k; destruct (parabola_positive k w) as [Hx Hd]; unfold parabola, shows ..].
    - apply (stride_range _ _ Hx Hd).
    - reflexivity.
    - rewrite parabola_accepted by assumption. simpl. destruct (w k); [tauto | simpl; lra].
    - rewrite parabola_enlarges by assumption. simpl. intros [-> Htest]. simpl. now destruct (Rle_dec _ _).
    - rewrite parabola_enlarges by assumption. simpl. unfold resize. destruct (w k); [destruct (Rle_dec _ _) |]; tauto.
    - simpl. lra.
    - simpl. nra.
    - now apply parabola_decrease.
    - intros _. pose proof (pow_lt _ 3 Hd). simpl in *. rewrite !Rminus_eq_0, Rabs_R0. lra.
    - pose proof (stride_range _ _ Hx Hd (w k)). simpl. split_Rabs; lra.
    - intros ->. rewrite exact_measure by assumption. simpl. split_Rabs; lra.
  Qed.

  (** With a coin of any bias, this is a random run of the algorithm. *)
  Theorem parabola_run p (Hp : 0 <= p <= 1) :
    random_run (splits (chance p Hp)) (chance p Hp) decided p parabola_constants (shows true) parabola.
  Proof.
    split.
    - apply coin_probability.
    - apply coin_filtration.
    - apply causal_adapted. intros k w w' Hagree. apply (parabola_causal k w w' Hagree).
    - apply causal_adapted. intros k w w' Hagree. apply (parabola_causal k w w' Hagree).
    - exact (coin_accurate p Hp true).
    - split; simpl; lra.
    - exact parabola_realizes.
  Qed.
End Parabola.

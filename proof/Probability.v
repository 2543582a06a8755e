(** The consequences of Kolmogorov's axioms that the proof uses. None of them needs an integral. *)
From Coq Require Import Reals Lra Lia Classical.
From Trustwalk Require Import Statement Events.

(** A series is at most any bound on its partial sums. *)
Lemma series_at_most u l a : infinite_sum u l -> (forall n, sum_f_R0 u n <= a) -> l <= a.
Proof.
  intros Hsum Hbound. apply le_epsilon. intros eps Heps.
  destruct (Hsum eps Heps) as [n Hn]. specialize (Hn n (le_n n)). specialize (Hbound n).
  unfold R_dist in Hn. split_Rabs; lra.
Qed.

Section Probability.
  Context {Omega : Type} {event : set Omega -> Prop} {P : set Omega -> R} {HP : probability event P}.

  (** No event has a negative probability. *)
  Lemma P_nonnegative A : event A -> 0 <= P A.
  Proof. apply (nonnegative event P HP). Qed.

  (** A set without members has probability 0. *)
  Lemma P_empty (A : set Omega) : (forall w, ~ A w) -> P A = 0.
  Proof.
    intros Hempty. rewrite (same_set A (fun _ => False)) by firstorder.
    assert (Hpos : 0 <= P (fun _ => False)) by (apply P_nonnegative; measurable).
    assert (Hsum : infinite_sum (fun _ => P (fun _ => False)) (P (fun _ => exists _ : nat, False))).
    { apply (additive event P HP (fun _ _ => False)); [measurable | tauto]. }
    rewrite (same_set (fun _ => exists _ : nat, False) (fun _ => False)) in Hsum by firstorder.
    pose proof (sum_incr _ 1 _ Hsum (fun _ => Hpos)) as Htwice. simpl in Htwice. lra.
  Qed.

  (** An event is the sum of its parts inside and outside another. *)
  Lemma P_split A B : event A -> event B -> P A = P (fun w => A w /\ B w) + P (fun w => A w /\ ~ B w).
  Proof.
    intros HA HB.
    set (part n := match n with 0 => fun w => A w /\ B w | 1 => fun w => A w /\ ~ B w | _ => fun _ => False end%nat).
    apply (uniqueness_sum (fun n => P (part n))).
    - rewrite (same_set A (fun w => exists n, part n w)).
      + apply (additive event P HP).
        * intros [| [| n]]; simpl; measurable.
        * intros [| [| m]] [| [| n]] w; simpl; tauto.
      + intros w. split.
        * intros Ha. destruct (classic (B w)); [now exists 0%nat | now exists 1%nat].
        * intros [[| [| n]] Hn]; simpl in Hn; tauto.
    - intros eps Heps. exists 1%nat. intros n Hn.
      replace (sum_f_R0 _ n) with (P (part 0%nat) + P (part 1%nat)); [now rewrite R_dist_eq |].
      induction Hn as [| n Hn IH]; [reflexivity |].
      rewrite tech5, <- IH, (P_empty (part (S n))); [lra |]. destruct n; [lia | auto].
  Qed.

  (** A larger event is at least as likely. *)
  Lemma P_monotone (A B : set Omega) : event A -> event B -> (forall w, A w -> B w) -> P A <= P B.
  Proof.
    intros HA HB Hsub. rewrite (P_split B A HB HA), (same_set (fun w => B w /\ A w) A) by firstorder.
    assert (0 <= P (fun w => B w /\ ~ A w)) by (apply P_nonnegative; measurable). lra.
  Qed.

  (** No probability exceeds 1. *)
  Lemma P_at_most_one A : event A -> P A <= 1.
  Proof. intros HA. rewrite <- (total event P HP). apply P_monotone; [measurable .. | auto]. Qed.

  (** The part of an event that a sequence covers is a sum, split by which set holds first. *)
  Lemma P_by_first (A : set Omega) C : event A -> (forall n, event (C n)) ->
    infinite_sum (fun n => P (fun w => A w /\ first C n w)) (P (fun w => A w /\ exists n, C n w)).
  Proof.
    intros HA HC. rewrite (same_set (fun w => A w /\ exists n, C n w) (fun w => exists n, A w /\ first C n w)).
    - apply (additive event P HP (fun n w => A w /\ first C n w)); [measurable |].
      intros m n w [_ Hm] [_ Hn]. exact (first_unique C m n w Hm Hn).
    - intros w. split; [| firstorder].
      intros [Ha [n Hn]]. destruct (first_exists C w n Hn) as (i & _ & Hi). now exists i.
  Qed.

  (** If each event of an increasing sequence has probability at most [a], so has any event that they cover. *)
  Lemma P_increasing (A : set Omega) (C : nat -> set Omega) a : event A -> (forall n, event (C n)) ->
    (forall m n w, (m <= n)%nat -> C m w -> C n w) -> (forall w, A w -> exists n, C n w) ->
    (forall n, P (fun w => A w /\ C n w) <= a) -> P A <= a.
  Proof.
    intros HA HC Hgrow Hcover Hbound.
    rewrite (same_set A (fun w => A w /\ exists n, C n w)) by firstorder.
    apply (series_at_most _ _ a (P_by_first A C HA HC)). intros n.
    replace (sum_f_R0 _ n) with (P (fun w => A w /\ C n w)); [apply Hbound |].
    induction n as [| n IH]; simpl.
    - f_equal. apply same_set. unfold first. intuition lia.
    - rewrite <- IH, (P_split (fun w => A w /\ C (S n) w) (C n)) by measurable.
      f_equal; f_equal; apply same_set; intros w.
      + specialize (Hgrow n (S n) w (Nat.le_succ_diag_r n)). tauto.
      + unfold first. split.
        * intros [[Ha Hnow] Hnot]. repeat split; trivial. intros i Hi Hci. apply Hnot, (Hgrow i); [lia | exact Hci].
        * intros (Ha & Hnow & Hnot). auto.
  Qed.

  (** [share H A a] says that, given [A], the chance of [H] is at most [a]. It does not divide by [P A]. *)
  Definition share (H A : set Omega) (a : R) : Prop := P (fun w => H w /\ A w) <= a * P A.

  (** An event that never occurs in [A] has no share of it. *)
  Lemma share_never (H A : set Omega) a :
    event A -> (forall w, A w -> 0 <= a /\ ~ H w) -> share H A a.
  Proof.
    intros HA Hnever. unfold share. rewrite P_empty by firstorder.
    destruct (classic (exists w, A w)) as [[w Hw] | Hnone].
    - apply Rmult_le_pos; [apply (Hnever w Hw) | now apply P_nonnegative].
    - rewrite P_empty by firstorder. lra.
  Qed.

  (** No share exceeds 1. *)
  Lemma share_whole (H A : set Omega) a : event H -> event A -> (forall w, A w -> 1 <= a) -> share H A a.
  Proof.
    intros HH HA Hlarge. destruct (classic (exists w, A w)) as [[w Hw] | Hnone].
    - assert (P (fun w => H w /\ A w) <= P A) by (apply P_monotone; [measurable .. | tauto]).
      pose proof (P_nonnegative A HA). specialize (Hlarge w Hw). unfold share. nra.
    - apply share_never; firstorder.
  Qed.

  (** The chance of [H] and [A] is the sum of its parts inside and outside [B]. *)
  Lemma P_split_within H A B : event H -> event A -> event B ->
    P (fun w => H w /\ A w) = P (fun w => H w /\ A w /\ B w) + P (fun w => H w /\ A w /\ ~ B w).
  Proof.
    intros HH HA HB. rewrite (P_split (fun w => H w /\ A w) B) by measurable.
    f_equal; f_equal; apply same_set; tauto.
  Qed.

  (** A bound on a share may be proved by cases. *)
  Lemma share_cases B H A a : event B -> event H -> event A ->
    share H (fun w => A w /\ B w) a -> share H (fun w => A w /\ ~ B w) a -> share H A a.
  Proof.
    unfold share. intros HB HH HA Hin Hout.
    rewrite (P_split_within H A B), (P_split A B) by assumption. lra.
  Qed.

  (** It may be proved by countably many cases, according to which set of a sequence holds first. *)
  Lemma share_by_first C (H A : set Omega) a : (forall n, event (C n)) -> event H -> event A -> 0 <= a ->
    (forall w, H w -> A w -> exists n, C n w) ->
    (forall n, share H (fun w => A w /\ first C n w) a) -> share H A a.
  Proof.
    unfold share. intros HC HH HA Ha Hcover Hparts.
    rewrite (same_set (fun w => H w /\ A w) (fun w => (H w /\ A w) /\ exists n, C n w)) by firstorder.
    eapply series_at_most; [apply (P_by_first (fun w => H w /\ A w)); measurable |]. intros n.
    apply Rle_trans with (a * sum_f_R0 (fun i => P (fun w => A w /\ first C i w)) n).
    - rewrite scal_sum. apply sum_Rle. intros i _. rewrite Rmult_comm.
      eapply Rle_trans; [| apply Hparts]. right. f_equal. apply same_set. tauto.
    - apply Rmult_le_compat_l; [exact Ha |].
      apply Rle_trans with (P (fun w => A w /\ exists n, C n w)).
      + apply sum_incr; [exact (P_by_first A C HA HC) |]. intros i. apply P_nonnegative. measurable.
      + apply P_monotone; [measurable .. | tauto].
  Qed.

  (** A share of the whole space is a probability. *)
  Lemma share_of_everything H a : share H (fun _ => True) a -> P H <= a.
  Proof. unfold share. rewrite (total event P HP), (same_set (fun w => H w /\ True) H) by tauto. lra. Qed.

  (** An event whose probability is below every positive number is null. *)
  Lemma P_null N : event N -> (forall a, 0 < a -> P N <= a) -> P N = 0.
  Proof.
    intros HN Hsmall. apply Rle_antisym; [| now apply P_nonnegative].
    apply le_epsilon. intros a Ha. specialize (Hsmall a Ha). lra.
  Qed.

  (** Countably many null events almost surely all fail to occur, and so whatever follows from that holds. *)
  Lemma almost_surely_outside (N : nat -> set Omega) (Q : set Omega) :
    (forall n, event (N n)) -> (forall n, P (N n) = 0) ->
    (forall w, (forall n, ~ N n w) -> Q w) -> almost_surely event P Q.
  Proof.
    intros HN Hnull HQ. exists (fun w => exists n, N n w). repeat split; [measurable | | firstorder].
    apply Rle_antisym; [| apply P_nonnegative; measurable].
    apply share_of_everything, (share_by_first N); [measurable .. | lra | auto |].
    intros n. unfold share. rewrite Rmult_0_l, <- (Hnull n). apply P_monotone; [measurable .. | firstorder].
  Qed.

  (** What follows from two almost sure statements is almost sure. *)
  Lemma almost_surely_both (Q1 Q2 Q : set Omega) : almost_surely event P Q1 -> almost_surely event P Q2 ->
    (forall w, Q1 w -> Q2 w -> Q w) -> almost_surely event P Q.
  Proof.
    intros (N1 & HN1 & Hnull1 & HQ1) (N2 & HN2 & Hnull2 & HQ2) HQ.
    apply (almost_surely_outside (fun n => match n with O => N1 | _ => N2 end)).
    - now intros [| n].
    - now intros [| n].
    - intros w Hout. apply HQ; [apply HQ1, (Hout 0%nat) | apply HQ2, (Hout 1%nat)].
  Qed.
End Probability.

Arguments share {Omega} P H A a.

(** Caratheodory's theorem: the sets that split every set cleanly make an outer measure a probability.
    Only the examples need it. *)
From Coq Require Import Reals Lra Lia Classical.
From Trustwalk Require Import Statement Events.

(** An outer measure of total mass 1. *)
Record outer_measure {Omega} (m : set Omega -> R) : Prop := {
  outer_empty : m (fun _ => False) = 0;
  outer_whole : m (fun _ => True) = 1;
  outer_monotone : forall A B : set Omega, (forall w, A w -> B w) -> m A <= m B;
  outer_union : forall (A : nat -> set Omega) r,
    (forall n, sum_f_R0 (fun i => m (A i)) n <= r) -> m (fun w => exists n, A n w) <= r }.

(** [A] cuts every set into two parts whose measures add up. *)
Definition splits {Omega} (m : set Omega -> R) (A : set Omega) : Prop :=
  forall T : set Omega, m T = m (fun w => T w /\ A w) + m (fun w => T w /\ ~ A w).

Section Caratheodory.
  Context {Omega : Type} {m : set Omega -> R} (Hm : outer_measure m).

  (** Sets with the same members have the same measure. *)
  Lemma outer_same (A B : set Omega) : (forall w, A w <-> B w) -> m A = m B.
  Proof. intros Hsame. now rewrite (same_set A B Hsame). Qed.

  (** No set has a negative measure. *)
  Lemma outer_nonnegative A : 0 <= m A.
  Proof. rewrite <- (outer_empty m Hm). now apply (outer_monotone m Hm). Qed.

  (** A set is never more than the sum of its two parts. *)
  Lemma outer_parts (T A : set Omega) : m T <= m (fun w => T w /\ A w) + m (fun w => T w /\ ~ A w).
  Proof.
    set (part n := match n with 0 => fun w => T w /\ A w | 1 => fun w => T w /\ ~ A w | _ => fun _ => False end%nat).
    apply Rle_trans with (m (fun w => exists n, part n w)).
    - apply (outer_monotone m Hm). intros w Hw. destruct (classic (A w)); [now exists 0%nat | now exists 1%nat].
    - apply (outer_union m Hm). intros [| n].
      + pose proof (outer_nonnegative (part 1%nat)). simpl in *. lra.
      + induction n as [| n IH]; [simpl; lra |].
        rewrite tech5. change (m (part (S (S n)))) with (m (fun _ => False)). rewrite (outer_empty m Hm). lra.
  Qed.

  (** A set that holds everywhere or nowhere splits. *)
  Lemma constant_splits (A : set Omega) : (forall w w', A w -> A w') -> splits m A.
  Proof.
    intros Hconstant T. pose proof (outer_empty m Hm). destruct (classic (exists w, A w)) as [[w0 Hall] | Hnone].
    - rewrite (outer_same (fun w => T w /\ A w) T), (outer_same (fun w => T w /\ ~ A w) (fun _ => False));
        [lra | firstorder ..].
    - rewrite (outer_same (fun w => T w /\ A w) (fun _ => False)), (outer_same (fun w => T w /\ ~ A w) T);
        [lra | firstorder ..].
  Qed.

  (** Sets that split can be peeled off any set one by one. *)
  Lemma peel (A : nat -> set Omega) (T : set Omega) n : (forall i, splits m (A i)) ->
    m T = sum_f_R0 (fun i => m (fun w => T w /\ first A i w)) n
          + m (fun w => T w /\ forall i, (i < S n)%nat -> ~ A i w).
  Proof.
    intros HA. set (rest j w := T w /\ forall i, (i < j)%nat -> ~ A i w).
    assert (Hstep : forall j, m (rest j) = m (fun w => T w /\ first A j w) + m (rest (S j))).
    { intros j. rewrite (HA j (rest j)). f_equal; apply outer_same; unfold rest, first; intros w; [tauto |]. split.
      - intros [[Ht Hbefore] Hnow]. split; [exact Ht |]. intros i Hi.
        destruct (Nat.eq_dec i j) as [-> | Hne]; [exact Hnow | apply Hbefore; lia].
      - intros [Ht Hbefore]. repeat split; [exact Ht | intros i Hi |]; apply Hbefore; lia. }
    fold (rest (S n)). induction n as [| n IH]; simpl.
    - rewrite <- Hstep. apply outer_same. unfold rest. intuition lia.
    - rewrite IH, (Hstep (S n)). lra.
  Qed.

  (** So their countable union splits. *)
  Lemma union_splits (A : nat -> set Omega) : (forall i, splits m (A i)) -> splits m (fun w => exists n, A n w).
  Proof.
    intros HA T. apply Rle_antisym; [apply outer_parts |].
    enough (m (fun w => T w /\ exists n, A n w) <= m T - m (fun w => T w /\ ~ exists n, A n w)) by lra.
    apply Rle_trans with (m (fun w => exists i, T w /\ first A i w)).
    - apply (outer_monotone m Hm). intros w [Ht [n Hn]]. destruct (first_exists A w n Hn) as (i & _ & Hi). now exists i.
    - apply (outer_union m Hm (fun i w => T w /\ first A i w)). intros n. rewrite (peel A T n HA).
      enough (m (fun w => T w /\ ~ exists n, A n w) <= m (fun w => T w /\ forall i, (i < S n)%nat -> ~ A i w)) by lra.
      apply (outer_monotone m Hm). firstorder.
  Qed.

  (** The measure of a disjoint union of them is the sum of their measures. *)
  Lemma splits_additive (A : nat -> set Omega) : (forall i, splits m (A i)) ->
    (forall i j w, A i w -> A j w -> i = j) -> infinite_sum (fun n => m (A n)) (m (fun w => exists n, A n w)).
  Proof.
    intros HA Hdisjoint. apply Un_cv_crit_lub.
    - intros n. simpl. pose proof (outer_nonnegative (A (S n))). lra.
    - split.
      + intros x [n ->]. rewrite (peel A (fun w => exists n, A n w) n HA).
        rewrite <- (Rplus_0_r (sum_f_R0 _ n)) at 1. apply Rplus_le_compat; [| apply outer_nonnegative].
        apply sum_Rle. intros i _. apply (outer_monotone m Hm). intros w Hi.
        repeat split; [now exists i | exact Hi |]. intros j Hlt Hj. specialize (Hdisjoint i j w Hi Hj). lia.
      + intros r Hr. apply (outer_union m Hm). intros n. apply Hr. now exists n.
  Qed.

  (** The sets that split are the events of a probability space. *)
  Theorem caratheodory : probability (splits m) m.
  Proof.
    split; [split | | |].
    - now apply constant_splits.
    - intros A HA T. rewrite (HA T), Rplus_comm. f_equal. apply outer_same. intros w. tauto.
    - exact union_splits.
    - intros A _. apply outer_nonnegative.
    - exact (outer_whole m Hm).
    - exact splits_additive.
  Qed.
End Caratheodory.

(** The outer measure of endless tosses of a coin that shows heads with probability p.
    The measure of a set is the least weight of a family of beginnings that covers it. *)
From Coq Require Import Reals Lra Lia List ClassicalEpsilon FunctionalExtensionality.
From Trustwalk Require Import Statement OuterMeasure.

(** An outcome is an endless sequence of tosses, with [true] for heads. *)
Definition tosses : Type := nat -> bool.

(** The outcome that begins with [b] and goes on with [w]. *)
Definition toss (b : bool) (w : tosses) : tosses := fun n => match n with O => b | S n => w n end.

(** What [A] asks of the other tosses once the first has shown [b]. *)
Definition after (b : bool) (A : set tosses) : set tosses := fun w => A (toss b w).

(** The first [n] tosses. *)
Fixpoint beginning (n : nat) (w : tosses) : list bool :=
  match n with O => nil | S n => w O :: beginning n (fun i => w (S i)) end.

(** A family of beginnings covers a set if each outcome of the set has a beginning in it. *)
Definition family : Type := list bool -> Prop.
Definition covers (C : family) (A : set tosses) : Prop := forall w, A w -> exists n, C (beginning n w).

(** What is left of a family once the first toss has shown [b]. *)
Definition branch (b : bool) (C : family) : family := fun l => C (b :: l).

(** Every outcome is its first toss followed by the others. *)
Lemma toss_rest (w : tosses) : toss (w O) (fun i => w (S i)) = w.
Proof. apply functional_extensionality. now intros [| n]. Qed.

(** The partial sums of nonnegative terms bound each of their terms. *)
Lemma term_below_sum u i n : (forall j, 0 <= u j) -> (i <= n)%nat -> u i <= sum_f_R0 u n.
Proof.
  intros Hu Hle. induction Hle as [| n _ IH]; [| specialize (Hu (S n)); simpl; lra].
  destruct i as [| i]; simpl; [lra |]. pose proof (cond_pos_sum u i Hu). lra.
Qed.

Section Coin.
  Variable p : R.
  Hypothesis Hp : 0 <= p <= 1.

  (** The chance that fewer than [n] tosses make a beginning that is in [C]. *)
  Fixpoint weight (n : nat) (C : family) : R :=
    match n with
    | O => 0
    | S n => if excluded_middle_informative (C nil) then 1
             else p * weight n (branch true C) + (1 - p) * weight n (branch false C)
    end.

  (** However many tosses are allowed, the family weighs at most [r]. *)
  Definition light (r : R) (C : family) : Prop := forall n, weight n C <= r.

  (** A weight lies between 0 and 1. *)
  Lemma weight_range n : forall C, 0 <= weight n C <= 1.
  Proof.
    induction n as [| n IH]; intros C; simpl; [lra |]. destruct (excluded_middle_informative _); [lra |].
    pose proof (IH (branch true C)). pose proof (IH (branch false C)). nra.
  Qed.

  (** It grows with the number of tosses. *)
  Lemma weight_grows n : forall n' C, (n <= n')%nat -> weight n C <= weight n' C.
  Proof.
    induction n as [| n IH]; intros n' C Hle; [apply weight_range |].
    destruct n' as [| n']; [lia |]. apply le_S_n in Hle. simpl. destruct (excluded_middle_informative _); [lra |].
    pose proof (IH n' (branch true C) Hle). pose proof (IH n' (branch false C) Hle). nra.
  Qed.

  (** The empty family weighs nothing. *)
  Lemma weight_empty n : weight n (fun _ => False) = 0.
  Proof.
    induction n as [| n IH]; simpl; [reflexivity |].
    destruct (excluded_middle_informative _); [tauto |]. unfold branch. rewrite IH. lra.
  Qed.

  (** There are finitely many short beginnings, so a union weighs no more than finitely many of its members. *)
  Lemma weight_union n : forall C : nat -> family, exists m, forall j, (m <= j)%nat ->
    weight n (fun l => exists i, C i l) <= sum_f_R0 (fun i => weight n (C i)) j.
  Proof.
    induction n as [| n IH]; intros C.
    { exists O. intros j _. apply cond_pos_sum. intros i. simpl. lra. }
    destruct (classic (exists i, C i nil)) as [[i Hi] | Hnone].
    - exists i. intros j Hj. apply Rle_trans with (weight (S n) (C i)).
      + eapply Rle_trans; [apply weight_range |]. simpl. destruct (excluded_middle_informative _); [lra | tauto].
      + apply (term_below_sum (fun i => weight (S n) (C i))); [intros; apply weight_range | exact Hj].
    - destruct (IH (fun i => branch true (C i))) as [m1 Hheads].
      destruct (IH (fun i => branch false (C i))) as [m0 Htails].
      exists (m1 + m0)%nat. intros j Hj. specialize (Hheads j ltac:(lia)). specialize (Htails j ltac:(lia)).
      rewrite (sum_eq _ (fun i => weight n (branch true (C i)) * p + weight n (branch false (C i)) * (1 - p))).
      + rewrite plus_sum, <- !scal_sum. simpl. destruct (excluded_middle_informative _); [tauto |].
        apply Rplus_le_compat; apply Rmult_le_compat_l; trivial; lra.
      + intros i _. simpl. destruct (excluded_middle_informative _); [firstorder | lra].
  Qed.

  (** The branches of a light family are light in the mean. *)
  Lemma light_branches r C n1 n0 : light r C -> ~ C nil ->
    p * weight n1 (branch true C) + (1 - p) * weight n0 (branch false C) <= r.
  Proof.
    intros Hlight Hopen. specialize (Hlight (S (n1 + n0))). simpl in Hlight.
    destruct (excluded_middle_informative _); [tauto |].
    pose proof (weight_grows n1 (n1 + n0) (branch true C) ltac:(lia)).
    pose proof (weight_grows n0 (n1 + n0) (branch false C) ltac:(lia)). nra.
  Qed.

  (** A family that holds the empty beginning weighs 1. *)
  Lemma light_closed r C : light r C -> C nil -> 1 <= r.
  Proof.
    intros Hlight Hnil. specialize (Hlight 1%nat). simpl in Hlight. now destruct (excluded_middle_informative _).
  Qed.

  (** The outcome that always turns into a light branch. *)
  Fixpoint dodge (r : R) (C : family) (n : nat) : bool :=
    let b := if excluded_middle_informative (light r (branch true C)) then true else false in
    match n with O => b | S n => dodge r (branch b C) n end.

  (** A family that weighs less than 1 misses that outcome. *)
  Lemma dodge_escapes r n : r < 1 -> forall C, light r C -> ~ C (beginning n (dodge r C)).
  Proof.
    intros Hr. induction n as [| n IH]; intros C Hlight.
    all: assert (Hopen : ~ C nil) by (intros Hnil%(light_closed r C Hlight); lra).
    - exact Hopen.
    - simpl. destruct (excluded_middle_informative _) as [Hheads | Hheavy]; [exact (IH _ Hheads) |].
      apply (IH (branch false C)). intros n0. apply not_all_ex_not in Hheavy as [n1 Hn1%Rnot_le_lt].
      pose proof (light_branches r C n1 n0 Hlight Hopen). apply Rnot_lt_le. intros Hn0.
      destruct (Req_dec p 0) as [-> | Hpositive]; nra.
  Qed.

  (** No cover of [A] weighs less than [x]. *)
  Definition lower_bound (A : set tosses) (x : R) : Prop := forall C r, covers C A -> light r C -> x <= r.

  (** There is a greatest such bound. *)
  Lemma greatest_bound A : { x | is_lub (lower_bound A) x }.
  Proof.
    apply completeness.
    - exists 1. intros x Hx. apply (Hx (fun _ => True)); [intros w _; now exists O | intros n; apply weight_range].
    - exists 0. intros C r _ Hlight. exact (Hlight O).
  Qed.

  (** That bound is the chance of [A]. *)
  Definition chance (A : set tosses) : R := proj1_sig (greatest_bound A).

  (** Any cover bounds the chance from above. *)
  Lemma chance_at_most A C r : covers C A -> light r C -> chance A <= r.
  Proof. intros Hcover Hlight. apply (proj2_sig (greatest_bound A)). intros x Hx. exact (Hx C r Hcover Hlight). Qed.

  (** What bounds all covers from below bounds the chance. *)
  Lemma chance_at_least A x : lower_bound A x -> x <= chance A.
  Proof. apply (proj2_sig (greatest_bound A)). Qed.

  (** Some cover comes as near to the chance as we like. *)
  Lemma near_cover A eps : 0 < eps -> exists C, covers C A /\ light (chance A + eps) C.
  Proof.
    intros Heps. apply NNPP. intros Hnone. enough (chance A + eps <= chance A) by lra.
    apply chance_at_least. intros C r Hcover Hlight. apply Rnot_lt_le. intros Hr.
    apply Hnone. exists C. split; [exact Hcover |]. intros n. specialize (Hlight n). lra.
  Qed.

  (** With enough tosses, any cover weighs nearly as much as the chance. *)
  Lemma cover_heavy A C eps : covers C A -> 0 < eps -> exists n, chance A - eps < weight n C.
  Proof.
    intros Hcover Heps. apply NNPP. intros Hnone. enough (chance A <= chance A - eps) by lra.
    apply (chance_at_most A C _ Hcover). intros n. apply Rnot_lt_le. intros Hn. apply Hnone. now exists n.
  Qed.

  (** No chance exceeds 1. *)
  Lemma chance_at_most_one A : chance A <= 1.
  Proof. apply (chance_at_most A (fun _ => True)); [intros w _; now exists O | intros n; apply weight_range]. Qed.

  (** The chance of a union is at most the sum: cover set number i to within eps / 2^(i+1). *)
  Lemma chance_union (A : nat -> set tosses) r :
    (forall n, sum_f_R0 (fun i => chance (A i)) n <= r) -> chance (fun w => exists n, A n w) <= r.
  Proof.
    intros Hsum. apply le_epsilon. intros eps Heps.
    assert (Hslack : forall i, 0 < eps * (/ 2) ^ S i) by (intros i; apply Rmult_lt_0_compat, pow_lt; lra).
    destruct (choice _ (fun i => near_cover (A i) _ (Hslack i))) as [C HC].
    apply (chance_at_most _ (fun l => exists i, C i l)).
    - intros w [i Hi]. destruct (proj1 (HC i) w Hi) as [n Hn]. now exists n, i.
    - intros n. destruct (weight_union n C) as [m Hm]. eapply Rle_trans; [exact (Hm m (le_n m)) |].
      enough (sum_f_R0 (fun i => weight n (C i)) m <= sum_f_R0 (fun i => chance (A i)) m + eps - eps * (/ 2) ^ S m)
        by (specialize (Hsum m); specialize (Hslack m); lra).
      clear Hm. induction m as [| m IH].
      + pose proof (proj2 (HC O) n). simpl in *. lra.
      + pose proof (proj2 (HC (S m)) n). simpl in *. lra.
  Qed.

  (** The chance is an outer measure. *)
  Theorem chance_outer : outer_measure chance.
  Proof.
    split; [apply Rle_antisym .. | | exact chance_union].
    - apply (chance_at_most _ (fun _ => False)); [now intros w | intros n; rewrite weight_empty; lra].
    - apply chance_at_least. intros C r _ Hlight. exact (Hlight O).
    - apply chance_at_most_one.
    - apply chance_at_least. intros C r Hcover Hlight. apply Rnot_lt_le. intros Hr.
      destruct (Hcover (dodge r C) I) as [n Hn]. exact (dodge_escapes r n Hr C Hlight Hn).
    - intros A B Hsub. apply chance_at_least. intros C r Hcover. apply chance_at_most. intros w Hw. auto.
  Qed.

  (** The chance of any set is the mean of its chances after the first toss. *)
  Theorem chance_first_toss A : chance A = p * chance (after true A) + (1 - p) * chance (after false A).
  Proof.
    apply Rle_antisym.
    - (* Join covers of the two halves. *)
      apply le_epsilon. intros eps Heps.
      destruct (near_cover (after true A) eps Heps) as (C1 & Hcover1 & Hlight1).
      destruct (near_cover (after false A) eps Heps) as (C0 & Hcover0 & Hlight0).
      apply (chance_at_most A (fun l => match l with nil => False | true :: l => C1 l | false :: l => C0 l end)).
      + intros w Hw. rewrite <- (toss_rest w) in Hw. destruct (w O) eqn:Hfirst.
        * destruct (Hcover1 _ Hw) as [n Hn]. exists (S n). simpl. now rewrite Hfirst.
        * destruct (Hcover0 _ Hw) as [n Hn]. exists (S n). simpl. now rewrite Hfirst.
      + intros n. eapply Rle_trans; [apply (weight_grows n (S n)); lia |].
        simpl. destruct (excluded_middle_informative _); [tauto |].
        change (branch true _) with C1. change (branch false _) with C0.
        specialize (Hlight1 n). specialize (Hlight0 n). nra.
    - (* Split a cover of the whole. *)
      apply chance_at_least. intros C r Hcover Hlight. destruct (classic (C nil)) as [Hnil | Hopen].
      + pose proof (light_closed r C Hlight Hnil).
        pose proof (chance_at_most_one (after true A)). pose proof (chance_at_most_one (after false A)). nra.
      + assert (Hbranch : forall b, covers (branch b C) (after b A)).
        { intros b w Hw. destruct (Hcover _ Hw) as [[| n] Hn]; [tauto | now exists n]. }
        apply le_epsilon. intros eps Heps.
        destruct (cover_heavy _ _ eps (Hbranch true) Heps) as [n1 Hn1].
        destruct (cover_heavy _ _ eps (Hbranch false) Heps) as [n0 Hn0].
        pose proof (light_branches r C n1 n0 Hlight Hopen). nra.
  Qed.
End Coin.

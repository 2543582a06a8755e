(** Independent tosses of a coin as a probability space with a filtration. *)
From Coq Require Import Reals Lra Lia Classical.
From Trustwalk Require Import Statement Events Accuracy OuterMeasure CoinMeasure.

(** Two outcomes have the same first [k] tosses. *)
Definition agree (k : nat) (w w' : tosses) : Prop := forall i, (i < k)%nat -> w i = w' i.

(** The first [k] tosses decide whether an outcome is in [A]. *)
Definition decided (k : nat) (A : set tosses) : Prop := forall w w', agree k w w' -> A w -> A w'.

(** Toss number [k] shows the side [b]. *)
Definition shows (b : bool) (k : nat) : set tosses := fun w => w k = b.

(** Once the first toss is known, one toss fewer decides. *)
Lemma decided_after k A b : decided (S k) A -> decided k (after b A).
Proof. intros HA w w' Hagree. apply HA. intros [| i] Hi; [reflexivity | apply Hagree; lia]. Qed.

(** The sets that [k] tosses decide are a sigma-algebra. *)
Lemma decided_sigma_algebra k : sigma_algebra (decided k).
Proof.
  split.
  - now intros w w'.
  - intros A HA w w' Hagree Hnot Hw'. apply Hnot, (HA w' w); [| exact Hw']. intros i Hi. symmetry. auto.
  - intros A HA w w' Hagree [n Hn]. exists n. exact (HA n w w' Hagree Hn).
Qed.

(** A process is adapted if its value at step [k] depends on the first [k] tosses alone. *)
Lemma causal_adapted (X : nat -> tosses -> R) : (forall k w w', agree k w w' -> X k w = X k w') -> adapted decided X.
Proof. intros Hcausal k a w w' Hagree. now rewrite (Hcausal k w w' Hagree). Qed.

Section Tosses.
  Variable p : R.
  Hypothesis Hp : 0 <= p <= 1.

  Local Notation P := (chance p Hp).
  Let Houter : outer_measure P := chance_outer p Hp.

  (** The tosses are a probability space. *)
  Lemma coin_probability : probability (splits P) P.
  Proof. exact (caratheodory Houter). Qed.

  (** What finitely many tosses decide is an event. *)
  Lemma decided_event k : forall A, decided k A -> splits P A.
  Proof.
    induction k as [| k IH]; intros A HA.
    - apply (constant_splits Houter). intros w w'. apply HA. intros i Hi. lia.
    - intros T. rewrite (chance_first_toss p Hp T).
      rewrite (chance_first_toss p Hp (fun w => T w /\ A w)), (chance_first_toss p Hp (fun w => T w /\ ~ A w)).
      rewrite (IH _ (decided_after k A true HA) (after true T)), (IH _ (decided_after k A false HA) (after false T)).
      unfold after. lra.
  Qed.

  (** So the tosses made so far are a filtration. *)
  Lemma coin_filtration : filtration (splits P) decided.
  Proof.
    split; [exact decided_sigma_algebra | | exact decided_event].
    intros k A HA w w' Hagree. apply HA. intros i Hi. apply Hagree. lia.
  Qed.

  (** Whatever the earlier tosses were, the next shows heads with probability exactly [p]. *)
  Lemma next_toss b k : forall A, decided k A -> P (fun w => A w /\ shows b k w) = (if b then p else 1 - p) * P A.
  Proof.
    induction k as [| k IH]; intros A HA; rewrite (chance_first_toss p Hp (fun w => A w /\ shows b _ w)).
    - assert (Hconstant : forall w w', A w -> A w') by (intros w w'; apply HA; intros i Hi; lia).
      assert (Hsame : after b (fun w => A w /\ shows b 0 w) = A).
      { apply same_set. intros w. unfold after, shows. simpl. intuition eauto. }
      assert (Hother : after (negb b) (fun w => A w /\ shows b 0 w) = fun _ => False).
      { apply same_set. intros w. unfold after, shows. destruct b; simpl; intuition discriminate. }
      destruct b; simpl negb in Hother; rewrite Hsame, Hother, (outer_empty P Houter); lra.
    - rewrite (chance_first_toss p Hp A).
      change (after ?c (fun w => A w /\ shows b (S k) w)) with (fun w => after c A w /\ shows b k w).
      rewrite !IH by now apply decided_after. lra.
  Qed.

  (** So either side of the coin may stand for a good model in Definition 5.2. *)
  Lemma coin_accurate (b : bool) : accurate_with (if b then p else 1 - p) P decided (shows b).
  Proof.
    split.
    - destruct b; lra.
    - intros k w w' Hagree. unfold shows. now rewrite (Hagree k (Nat.lt_succ_diag_r k)).
    - intros k A HA. rewrite (next_toss b k A HA). lra.
  Qed.
End Tosses.

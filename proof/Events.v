(** Which sets are events: the closure properties of a sigma-algebra, and a tactic that applies them. *)
From Coq Require Import Reals Lra Lia Classical FunctionalExtensionality PropExtensionality.
From Trustwalk Require Import Statement.

(** Coq finds these three hypotheses in the context, so lemmas need not be handed them. *)
Existing Class sigma_algebra.
Existing Class probability.
Existing Class filtration.
#[export] Existing Instance events.
#[export] Existing Instance stages.

(** Sets with the same members are equal. *)
Lemma same_set {Omega} (A B : set Omega) : (forall w, A w <-> B w) -> A = B.
Proof.
  intros Hsame. apply functional_extensionality. intros w.
  apply propositional_extensionality, Hsame.
Qed.

(** Enough steps of any positive length pass any number. *)
Lemma steps_pass (h x : R) : 0 < h -> exists n, x < INR n * h.
Proof.
  intros Hh. destruct (Rlt_le_dec x h) as [Hx | Hx]; [exists 1%nat; simpl; lra |].
  destruct (archimed_cor1 (h / x)) as (n & Hfine & Hn%lt_0_INR); [apply Rdiv_lt_0_compat; lra |].
  exists n. apply (Rmult_lt_compat_r (x * INR n)) in Hfine; [| nra].
  field_simplify in Hfine; lra.
Qed.

(** [first C n] holds where [C n] is the first of [C 0], [C 1], ... to hold. *)
Definition first {Omega} (C : nat -> set Omega) (n : nat) : set Omega :=
  fun w => C n w /\ forall i, (i < n)%nat -> ~ C i w.

(** If one of the sets holds, then one of them holds first. *)
Lemma first_exists {Omega} (C : nat -> set Omega) w n : C n w -> exists i, (i <= n)%nat /\ first C i w.
Proof.
  induction n as [n IH] using lt_wf_ind. intros Hn.
  destruct (classic (exists i, (i < n)%nat /\ C i w)) as [(i & Hlt & Hi) | Hnone].
  - destruct (IH i Hlt Hi) as (j & Hle & Hj). exists j. split; [lia | exact Hj].
  - exists n. repeat split; [lia | exact Hn |]. intros i Hlt Hi. apply Hnone. now exists i.
Qed.

(** Only one of the sets holds first. *)
Lemma first_unique {Omega} (C : nat -> set Omega) m n w : first C m w -> first C n w -> m = n.
Proof.
  intros [Hm Hbefore_m] [Hn Hbefore_n].
  destruct (Nat.lt_trichotomy m n) as [Hlt | [Heq | Hlt]].
  - now destruct (Hbefore_n m Hlt).
  - exact Heq.
  - now destruct (Hbefore_m n Hlt).
Qed.

(** [X] is a random variable whose value is known in [G]. *)
Definition variable {Omega} (G : set Omega -> Prop) (X : Omega -> R) : Prop := forall a, G (fun w => X w < a).

Section Closure.
  Context {Omega : Type} (G : set Omega -> Prop) {HG : sigma_algebra G}.

  (** Membership depends only on the members of a set. *)
  Lemma in_same (A B : set Omega) : G A -> (forall w, A w <-> B w) -> G B.
  Proof. intros HA Hsame. now rewrite <- (same_set A B Hsame). Qed.

  (** A sigma-algebra is closed under complement. *)
  Lemma in_not (A : set Omega) : G A -> G (fun w => ~ A w).
  Proof. apply (has_complement G HG). Qed.

  (** It is closed under countable union. *)
  Lemma in_exists (A : nat -> set Omega) : (forall n, G (A n)) -> G (fun w => exists n, A n w).
  Proof. apply (has_union G HG). Qed.

  (** It holds every statement that does not depend on the outcome. *)
  Lemma in_constant (Q : Prop) : G (fun _ => Q).
  Proof.
    destruct (classic Q) as [Hyes | Hno].
    - apply (in_same _ _ (has_whole G HG)). tauto.
    - apply (in_same _ _ (in_not _ (has_whole G HG))). tauto.
  Qed.

  (** It is closed under countable intersection. *)
  Lemma in_forall (A : nat -> set Omega) : (forall n, G (A n)) -> G (fun w => forall n, A n w).
  Proof.
    intros HA. apply (in_same (fun w => ~ exists n, ~ A n w)).
    - apply in_not, in_exists. intros n. apply in_not, HA.
    - intros w. split; [apply not_ex_not_all | firstorder].
  Qed.

  (** It is closed under the intersection of two sets. *)
  Lemma in_and (A B : set Omega) : G A -> G B -> G (fun w => A w /\ B w).
  Proof.
    intros HA HB. apply (in_same (fun w => forall n, (match n with O => A | _ => B end) w)).
    - apply in_forall. now intros [| n].
    - intros w. split.
      + intros Hall. exact (conj (Hall 0%nat) (Hall 1%nat)).
      + now intros [Ha Hb] [| n].
  Qed.

  (** It is closed under implication. *)
  Lemma in_implies (A B : set Omega) : G A -> G B -> G (fun w => A w -> B w).
  Proof.
    intros HA HB. apply (in_same _ _ (in_not _ (in_and _ _ HA (in_not _ HB)))). intros w. tauto.
  Qed.

  (** Under a premise that does not depend on the outcome, the set matters only if the premise holds. *)
  Lemma in_given (Q : Prop) (A : set Omega) : (Q -> G A) -> G (fun w => Q -> A w).
  Proof.
    intros HA. destruct (classic Q) as [Hyes | Hno].
    - apply (in_same _ _ (HA Hyes)). tauto.
    - apply (in_same _ _ (in_constant True)). tauto.
  Qed.

  (** It holds the set where a variable is below a number. *)
  Lemma in_below X a : variable G X -> G (fun w => X w < a).
  Proof. intros HX. apply HX. Qed.

  (** It holds the set where a variable is at least a number. *)
  Lemma in_at_least X a : variable G X -> G (fun w => a <= X w).
  Proof. intros HX. apply (in_same _ _ (in_not _ (HX a))). intros w. lra. Qed.

  (** A constant is a variable. *)
  Lemma variable_constant c : variable G (fun _ => c).
  Proof. intros a. apply in_constant. Qed.

  (** So is a positive multiple of a variable. *)
  Lemma variable_scaled c X : 0 < c -> variable G X -> variable G (fun w => c * X w).
  Proof.
    intros Hc HX a. apply (in_same _ _ (HX (a / c))). intros w.
    assert (c * (a / c) = a) by (field; lra). split; nra.
  Qed.

  (** So is the difference of two variables: X - Y < a if a fraction lies between X and Y + a. *)
  Lemma variable_difference X Y :
    (forall w, 0 <= X w) -> variable G X -> variable G Y -> variable G (fun w => X w - Y w).
  Proof.
    intros Hpos HX HY a.
    apply (in_same (fun w => exists n i, X w < INR i * / INR n /\ INR i * / INR n - a <= Y w)).
    - apply in_exists. intros n. apply in_exists. intros i. apply in_and; [apply HX | now apply in_at_least].
    - intros w. split; [intros (n & i & Hbetween); lra |]. intros Hlt.
      destruct (archimed_cor1 (Y w + a - X w)) as (n & Hfine & Hn); [lra |].
      assert (Hh : 0 < / INR n) by now apply Rinv_0_lt_compat, lt_0_INR.
      destruct (steps_pass _ (X w) Hh) as [j Hj].
      destruct (first_exists (fun i w => X w < INR i * / INR n) w j Hj) as (i & _ & Hi & Hleast).
      exists n, i. split; [exact Hi |]. destruct i as [| i].
      + specialize (Hpos w). simpl in Hi. lra.
      + specialize (Hleast i (Nat.lt_succ_diag_r i)). rewrite S_INR. lra.
  Qed.

  (** So is the absolute value of the difference. *)
  Lemma variable_distance X Y : (forall w, 0 <= X w) -> (forall w, 0 <= Y w) ->
    variable G X -> variable G Y -> variable G (fun w => Rabs (X w - Y w)).
  Proof.
    intros HposX HposY HX HY a. apply (in_same (fun w => X w - Y w < a /\ Y w - X w < a)).
    - apply in_and; now apply variable_difference.
    - intros w. split_Rabs; lra.
  Qed.
End Closure.

Section Stages.
  Context {Omega : Type} {event : set Omega -> Prop} {F : nat -> set Omega -> Prop} {HF : filtration event F}.

  (** What is known at one stage is known at every later one. *)
  Lemma known_later j k A : F j A -> (j <= k)%nat -> F k A.
  Proof. intros HA Hle. induction Hle; [exact HA | now apply (grows event F HF)]. Qed.

  (** What is known at some stage is an event. *)
  Lemma known_event k A : F k A -> event A.
  Proof. apply (within event F HF). Qed.

  (** The value of an adapted process stays known. *)
  Lemma adapted_known X j k : adapted F X -> (j <= k)%nat -> variable (F k) (X j).
  Proof. intros HX Hle a. exact (known_later j k _ (HX j a) Hle). Qed.

  (** The value of an adapted process is a random variable. *)
  Lemma adapted_variable X k : adapted F X -> variable event (X k).
  Proof. intros HX a. exact (known_event k _ (HX k a)). Qed.
End Stages.

(** This proves that a value of an adapted process, or the distance of two, is a variable. *)
Ltac measurable_variable :=
  match goal with
  | HF : filtration _ _ |- _ => apply (adapted_known (HF := HF)); [assumption | lia]
  | HF : filtration _ _ |- _ => apply (adapted_variable (HF := HF)); assumption
  | |- variable ?G _ => apply (variable_distance G); [solve [auto] | solve [auto] | measurable_variable ..]
  end.

(** This finds in the context that a set is known, perhaps at an earlier stage. *)
Ltac measurable_atom :=
  match goal with
  | |- _ => solve [auto]
  | HF : filtration _ _, H : _ |- _ => eapply (known_event (HF := HF)); solve [apply H; lia]
  | HF : filtration _ _, H : _ |- _ => eapply (known_later (HF := HF)); [solve [apply H; lia] | lia]
  end.

(** [measurable] proves that a set is in a sigma-algebra. It follows the set's formula down to those two cases. *)
Ltac measurable :=
  intros; cbv beta;
  lazymatch goal with
  | |- ?G (fun _ => ?Q) => apply (in_constant G)
  | |- ?G (fun w => ~ @?A w) => apply (in_not G A); measurable
  | |- ?G (fun w => @?A w /\ @?B w) => apply (in_and G A B); measurable
  | |- ?G (fun w => @?A w -> @?B w) =>
      lazymatch A with
      | fun _ => ?Q => apply (in_given G Q B); measurable
      | _ => apply (in_implies G A B); measurable
      end
  | |- ?G (fun w => exists n : nat, @?A n w) => apply (in_exists G A); measurable
  | |- ?G (fun w => forall n : nat, @?A n w) => apply (in_forall G A); measurable
  | |- ?G (fun w => @?X w < ?a) => apply (in_below G X a); measurable_variable
  | |- ?G (fun w => ?a <= @?X w) => apply (in_at_least G X a); measurable_variable
  | |- ?G (fun w => first _ _ w) => unfold first; measurable
  | |- ?G (first _ _) => unfold first; measurable
  | |- _ => measurable_atom
  end.

(** Ville's inequality: a gambler who starts with [v], never goes into debt and makes no favourable bet
    reaches a capital of 1 with probability at most [v].

    At step k she stakes an amount that is known beforehand. A good model costs her (1 - p) times the stake
    or more, and any other pays her p times the stake or less. Only the stake has to be measurable, and the
    proof needs no expectation: it cuts the past into slices on which the stake is nearly constant. *)
From Coq Require Import Reals Lra Lia Classical.
From Trustwalk Require Import Statement Events Probability Accuracy.

(** The game begins at step [m]. It goes on while [playing] holds, until [won] does. *)
Record unfavourable_game {Omega} (p : R) (F : nat -> set Omega -> Prop) (good : nat -> set Omega)
    (m : nat) (capital stake : nat -> Omega -> R) (playing won : nat -> set Omega) : Prop := {
  stake_known : adapted F stake;
  playing_known : forall k, (m <= k)%nat -> F k (playing k);
  won_known : forall k, (m <= k)%nat -> F k (won k);
  stake_nonnegative : forall k w, 0 <= stake k w;
  winner_has_one : forall k w, playing k w -> won k w -> 1 <= capital k w;
  bet : forall k w, playing k w -> ~ won k w ->
    0 <= capital (S k) w <= capital k w + p * stake k w /\
    (good k w -> capital (S k) w <= capital k w - (1 - p) * stake k w) }.

Section Ville.
  Context {Omega : Type} {event : set Omega -> Prop} {P : set Omega -> R} {F : nat -> set Omega -> Prop}.
  Context {HP : probability event P} {HF : filtration event F}.
  Context {p : R} {good : nat -> set Omega} (Hgood : accurate_with p P F good).
  Context {m : nat} {capital stake : nat -> Omega -> R} {playing won : nat -> set Omega}.
  Hypothesis Hgame : unfavourable_game p F good m capital stake playing won.

  (** [bounded_from k H] says that, given anything known at step [k], the chance of [H] is at most the capital. *)
  Definition bounded_from (k : nat) (H : set Omega) : Prop :=
    forall A v, F k A -> (forall w, A w -> 0 <= capital k w <= v) -> share P H A v.

  (** Where the stake is known to within [h], a bound after the bet gives one before it, to within [h]. *)
  Lemma bet_on_slice k H A v d h : event H -> bounded_from (S k) H -> F k A -> 0 <= d -> 0 <= h ->
    (forall w, A w -> playing k w /\ ~ won k w /\ capital k w <= v /\ d <= stake k w <= d + h) ->
    share P H A (v + h).
  Proof.
    intros HH Hnext HA Hd Hh Hslice. destruct Hgood as [Hp Hknown Hchance].
    assert (Hlose : share P H (fun w => A w /\ good k w) (v - (1 - p) * d)).
    { apply Hnext; [measurable |]. intros w [Ha Hg]. destruct (Hslice w Ha) as (Hplay & Hnot & Hv & Hstake).
      destruct (bet _ _ _ _ _ _ _ _ Hgame k w Hplay Hnot) as [Hany Hcost]. specialize (Hcost Hg). nra. }
    assert (Hgain : share P H (fun w => A w /\ ~ good k w) (v + p * d + h)).
    { apply Hnext; [measurable |]. intros w [Ha _]. destruct (Hslice w Ha) as (Hplay & Hnot & Hv & Hstake).
      destruct (bet _ _ _ _ _ _ _ _ Hgame k w Hplay Hnot) as [Hany _]. nra. }
    assert (0 <= P (fun w => A w /\ good k w)) by (apply P_nonnegative; measurable).
    specialize (Hchance k A HA). unfold share in *.
    rewrite (P_split_within (P := P) H A (good k)) by measurable.
    rewrite (P_split (P := P) A (good k)) in Hchance |- * by measurable. nra.
  Qed.

  (** Slices of every width cover all stakes, so a bound after the bet gives the same bound before it. *)
  Lemma bet_anywhere k H A v : event H -> bounded_from (S k) H -> F k A ->
    (forall w, A w -> playing k w /\ ~ won k w /\ 0 <= capital k w <= v) -> share P H A v.
  Proof.
    intros HH Hnext HA Hplay. destruct Hgame as [Hstake _ _ Hpositive _ _].
    destruct (Rlt_le_dec v 0) as [Hv | Hv].
    { apply share_never; [measurable |]. intros w Ha. destruct (Hplay w Ha) as (_ & _ & Hcapital). lra. }
    apply le_epsilon. intros h Hh.
    assert (Hnear : share P H A (v + h)).
    { apply (share_by_first (fun i w => stake k w < INR i * h + h)); [measurable .. | lra | |].
      - intros w _ _. destruct (steps_pass h (stake k w) Hh) as [i Hi]. exists i. lra.
      - intros i. pose proof (pos_INR i).
        apply (bet_on_slice k H _ v (INR i * h) h HH Hnext); [measurable | nra | lra |].
        intros w (Ha & Hbelow & Hleast). destruct (Hplay w Ha) as (Hon & Hnot & Hcapital).
        repeat split; trivial; try lra. destruct i as [| i].
        + specialize (Hpositive k w). simpl. lra.
        + specialize (Hleast i (Nat.lt_succ_diag_r i)). rewrite S_INR. lra. }
    assert (P A <= 1) by (apply P_at_most_one; measurable). unfold share in Hnear. nra.
  Qed.

  Section Horizon.
    (** [H] is an event on which the gambler never leaves the table. *)
    Variable H : set Omega.
    Hypothesis HH : event H.
    Hypothesis Hstays : forall w k, H w -> (m <= k)%nat -> playing k w.

    (** Step [j] is a win. Steps before [m] do not count, which makes this an event for every [j]. *)
    Let win (j : nat) : set Omega := fun w => (m <= j)%nat /\ won j w.

    (** A win at a given step is an event. *)
    Lemma win_event j : event (win j).
    Proof.
      pose proof (won_known _ _ _ _ _ _ _ _ Hgame) as Hwon.
      apply (in_same event (fun w => (m <= j)%nat /\ ((m <= j)%nat -> won j w))); [measurable | unfold win; tauto].
    Qed.

    (** The capital bounds the chance of a win in the next [n] steps, by induction on [n]. *)
    Lemma ville_within n : forall k, (m <= k)%nat ->
      bounded_from k (fun w => H w /\ exists j, (k <= j < k + n)%nat /\ win j w).
    Proof.
      pose proof win_event as Hwin. destruct Hgame as [_ Hplaying Hwon _ Hone _].
      induction n as [| n IH]; intros k Hk A v HA Hv.
      { apply share_never; [measurable |]. intros w Ha. specialize (Hv w Ha). split; [lra |].
        intros (_ & j & Hj & _). lia. }
      specialize (Hplaying k Hk). specialize (Hwon k Hk).
      apply (share_cases (playing k)); [measurable .. | apply (share_cases (won k)); [measurable .. | |] |].
      - (* She has won, so v is at least 1. *)
        apply share_whole; [measurable .. |]. intros w [[Ha Hon] Hnow].
        specialize (Hv w Ha). specialize (Hone k w Hon Hnow). lra.
      - (* She bets, and any win comes later. *)
        eapply Rle_trans; [| eapply (bet_anywhere k); [| apply (IH (S k)); lia | |]]; [| measurable .. |].
        + apply P_monotone; [measurable .. |]. intros w [(Hh & j & Hj & Hwins) Hrest].
          split; [split; [exact Hh |] | exact Hrest]. exists j. split; [| exact Hwins].
          assert (j <> k) by (intros ->; unfold win in Hwins; tauto). lia.
        + intros w [[Ha Hon] Hnot]. auto.
      - (* She has left the table, which does not happen on H. *)
        apply share_never; [measurable |]. intros w [Ha Hoff]. specialize (Hv w Ha). split; [lra |].
        intros [Hh _]. auto.
    Qed.

    (** Ville's inequality: if she also wins sooner or later on [H], the first capital bounds the chance of [H]. *)
    Theorem ville : (forall w, H w -> exists j, (m <= j)%nat /\ won j w) -> bounded_from m H.
    Proof.
      intros Hwins A v HA Hv. pose proof win_event as Hwin.
      apply (P_increasing _ (fun n w => exists j, (m <= j < m + n)%nat /\ win j w)); [measurable .. | | |].
      - intros n n' w Hle (j & Hj & Hw). exists j. split; [lia | exact Hw].
      - intros w [Hh _]. destruct (Hwins w Hh) as (j & Hj & Hw). exists (S j), j. split; [lia | now split].
      - intros n. eapply Rle_trans; [| exact (ville_within n m (le_n m) A v HA Hv)].
        right. f_equal. apply same_set. tauto.
    Qed.
  End Horizon.
End Ville.

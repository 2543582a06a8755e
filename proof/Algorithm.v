(** Algorithm 5.1 and its assumptions, in terms of the numbers that an iteration produces.

    This file holds definitions only. Like Statement.v, it has to be read and compared with the paper.
    Vectors and matrices appear only through norms and one eigenvalue, so any dimension is covered. *)
From Coq Require Import Reals.
Open Scope R_scope.

(** The parameters of the algorithm and the constants of the assumptions, named as in the paper. *)
Record constants : Type := {
  gamma : R;
  eta1 : R;
  eta2 : R;
  delta0 : R;
  delta_max : R;
  kappa_fod : R;   (* Assumption 5.2 *)
  kappa_ef : R;    (* Definition 5.1 *)
  kappa_Ltau : R;  (* Lemma 5.2 *)
  kappa_etau : R;  (* Lemma 5.3 *)
  f_low : R }.     (* Assumption 5.1 *)

(** The ranges of the constants. *)
Record admissible (c : constants) : Prop := {
  gamma_range : 1 < gamma c;
  eta_range : 0 < eta1 c < 1 /\ 0 < eta2 c;
  delta_range : 0 < delta0 c <= delta_max c;
  kappa_range : 0 < kappa_fod c /\ 0 < kappa_Ltau c }.

(** One iteration at the point x, with the model m, its gradient g and Hessian H, and the step s. *)
Record iteration : Type := {
  radius : R;         (* delta *)
  measure : R;        (* tau(x) *)
  f_centre : R;       (* f(x) *)
  f_trial : R;        (* f(x + s) *)
  m_centre : R;       (* m(x), which need not be f(x) *)
  m_trial : R;        (* m(x + s) *)
  gradient_norm : R;  (* |g| *)
  hessian_norm : R;   (* |H| *)
  curvature : R;      (* minus the least eigenvalue of H *)
  step_length : R }.  (* |s| *)

(** The decrease that the model predicts. *)
Definition predicted (i : iteration) : R := m_centre i - m_trial i.

(** The model's own measure, max {min {|g|, |g| / |H|}, curvature}, in a form that is defined at H = 0. *)
Definition model_measure (i : iteration) : R := Rmax (gradient_norm i / Rmax 1 (hessian_norm i)) (curvature i).

(** The test rho >= eta1. A model that predicts no decrease has no rho, and its step is rejected. *)
Definition accepted (c : constants) (i : iteration) : Prop :=
  0 < predicted i /\ eta1 c <= (f_centre i - f_trial i) / predicted i.

(** The radius test, with the model's measure. The paper prints the true one, which the method cannot know. *)
Definition enlarges (c : constants) (i : iteration) : Prop := accepted c i /\ eta2 c * radius i <= model_measure i.

(** min {|g| / |H|, delta}, where |g| / 0 counts as infinite. *)
Definition cauchy_length (i : iteration) : R :=
  if Rlt_dec 0 (hessian_norm i) then Rmin (gradient_norm i / hessian_norm i) (radius i) else radius i.

(** One realization. [good k] says that model k is fully quadratic, or anything that implies it. *)
Record realization (c : constants) (good : nat -> Prop) (it : nat -> iteration) : Prop := {
  (** Algorithm 5.1 *)
  first_radius : radius (it 0%nat) = delta0 c;
  within_radius : forall k, step_length (it k) <= radius (it k);
  moves : forall k, accepted c (it k) -> f_centre (it (S k)) = f_trial (it k);
  stays : forall k, ~ accepted c (it k) -> f_centre (it (S k)) = f_centre (it k);
  radius_up : forall k, enlarges c (it k) -> radius (it (S k)) = Rmin (gamma c * radius (it k)) (delta_max c);
  radius_down : forall k, ~ enlarges c (it k) -> radius (it (S k)) = radius (it k) / gamma c;
  (** The definition of tau *)
  measure_nonnegative : forall k, 0 <= measure (it k);
  (** Assumption 5.1, as far as it bounds f from below *)
  bounded_below : forall k, f_low c <= f_centre (it k);
  (** Assumption 5.2, for good and bad models alike *)
  optimal_decrease : forall k,
    kappa_fod c / 2 * Rmax (gradient_norm (it k) * cauchy_length (it k)) (Rmax (curvature (it k)) 0 * radius (it k) ^ 2)
    <= predicted (it k);
  (** Definition 5.1's bound on the error of the value, at the centre and at the trial point *)
  value_error : forall k, good k ->
    Rabs (f_centre (it k) - m_centre (it k)) <= kappa_ef c * radius (it k) ^ 3 /\
    Rabs (f_trial (it k) - m_trial (it k)) <= kappa_ef c * radius (it k) ^ 3;
  (** Lemma 5.2 *)
  measure_lipschitz : forall k, Rabs (measure (it (S k)) - measure (it k)) <= kappa_Ltau c * step_length (it k);
  (** Lemma 5.3 *)
  measure_error : forall k, good k -> Rabs (measure (it k) - model_measure (it k)) <= kappa_etau c * radius (it k) }.

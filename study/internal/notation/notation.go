// Package notation explains the symbols and the verdicts to the reader of a report.
package notation

import "github.com/trustwalk/trustwalk/study"

// Section returns the explanation.
func Section() study.Section {
	return study.Section{ID: "notation", Title: "Setting and notation", Paragraphs: []study.Paragraph{
		{Label: "The method", Text: "It minimizes a smooth f that is bounded below by f_*. At iteration k it has an " +
			"iterate xₖ, a radius δₖ ≤ δ_max and a random model m(x + s) = f(x) + gᵀs + ½sᵀHs. It takes a step ‖s‖ ≤ " +
			"δ that lowers the model, and forms ρ = (f(x) − f(x+s))/(m(x) − m(x+s)). If ρ < η₁ it stays and divides " +
			"δ by γ > 1. Otherwise it moves, and multiplies δ by γ unless the model's gradient is small, ‖g‖ < η₂δ, " +
			"when it divides δ by γ all the same. That is Algorithm 3.1. Algorithm 4.1 may also keep δ."},
		{Label: "Good and bad models", Text: "A model is fully linear if on the whole ball its gradient is right to " +
			"κ_eg·δ and its value to κ_ef·δ². It is fully quadratic if its Hessian, gradient and value are right to " +
			"κ_eh·δ, κ_eg·δ² and κ_ef·δ³. Here a coin decides: with conditional probability at least p it shows " +
			"heads and the model is good in this sense, and otherwise an adversary makes it. A bad model can be " +
			"accurate by accident; only heads are counted. The walk Wₖ is heads less tails up to k, and q = 1 − p."},
		{Label: "Second order", Text: "τ = max{‖∇f‖/max{1, ‖∇²f‖}, −λ_min(∇²f)} vanishes exactly at second-order " +
			"stationary points, and τᵐ is the same for the model. Algorithm 5.1 also steps along negative curvature, " +
			"and has τᵐ in place of ‖g‖. “The measure” is ‖∇f‖ or τ, as the algorithm requires."},
		{Label: "Constants", Text: "κ_Lg and κ_Lh are Lipschitz constants of ∇f and ∇²f. κ_bfg, κ_bhf and κ_bhm " +
			"bound ‖∇f‖, ‖∇²f‖ and ‖H‖. κ_fcd and κ_fod are the fractions of the Cauchy and the optimal decrease " +
			"that a step achieves, and are 1 here. Below the radius b, which is proportional to a given ε, a good " +
			"model is sure to enlarge δ wherever the measure is at least ε. Unless a scenario says otherwise it has " +
			"γ = 2, η₁ = 0.1, η₂ = 1, δ₀ = 1, δ_max = 16, p = 0.75, an independent coin, f = ½‖x‖² from (10, 10), " +
			"linear models, Cauchy steps, and bad models with −g for g."},
		{Label: "Noisy values", Text: "The method may see only estimates F⁰ of f(x) and Fˢ of f(x+s), and then judges " +
			"a step by ρ̃ = (F⁰ − Fˢ + r)/(m(x) − m(x+s)), with a relaxation r ≥ 0. Estimates are good if both errors " +
			"are at most ε_F·δ², which has conditional probability at least β. Bounded errors are at most ε_f at " +
			"every radius. STORM's rule is Algorithm 3.1, but stays where it is if ‖g‖ < η₂δ."},
		{Label: "Verdicts", Text: "“Holds” is said of a statement about every step or path that had no violation " +
			"where its hypothesis was true; “90 % of bound” means that the closest case of an inequality a ≤ b had " +
			"a/b = 0.9. “Consistent” is said of a law or a limit, when a consequence with a finite horizon passed a " +
			"test that had the power to reject it; simulation proves no limit. “Fails as predicted” means that a " +
			"hypothesis was broken on purpose. “Inconclusive” means too few cases, an unknown constant or too small " +
			"a sample. An e-process is a bet against a claim that is at best fair if the claim is true; it gives " +
			"tests, and intervals called confidence sequences, that stay valid under dependence."},
	}}
}

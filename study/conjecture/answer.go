package conjecture

import (
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/verify"
)

// answer opens the report and the terminal's output.
const answer = "Conjecture 5.1 is true as we read the algorithm: if the models are fully quadratic with conditional " +
	"probability at least ½, then Algorithm 5.1 has lim τ(Xₖ) = 0 almost surely. This project has a proof that Coq " +
	"has checked. It takes the paper's Lemmas 5.2 and 5.3 on trust, and no person has refereed it. The runs below " +
	"test that proof's hypotheses and steps. They cannot prove a limit, so their best verdict on the conjecture is " +
	"“consistent”."

func (r *Result) answer() string {
	if !r.ownRule {
		return answer
	}
	return answer + " The proof and the checks of its steps are about the paper's rule. The evidence and the hunt use " +
		"yours, of which the proof says nothing."
}

const background = "Bandeira, Scheinberg and Vicente (arXiv:1304.2808) prove that liminf τ = 0, and leave the limit " +
	"open. Their proof of the first-order limit needs a finite Σδ over the iterations with a large measure. A step " +
	"along negative curvature lowers f only by the order of δ², which does not stop the iterates from creeping along " +
	"a valley of first-order points into negative curvature. They do creep, as section 4 shows, but not for ever."

func regimesTable() study.Table {
	t := study.Table{Header: []string{"chance p of a good model", "what τ does", "how we know"}}
	t.Add("at least ½", "tends to 0 almost surely", "checked by Coq")
	t.Add("above 1/(1+γ)", "converges almost surely, perhaps not to 0", "checked by Coq")
	t.Add("below 1/(1+γ)", "can swing for ever", "proved on paper only")
	return t
}

func proofSection() study.Section {
	return study.Section{Title: "1. The proof", Paragraphs: []study.Paragraph{
		{Label: "Setting", Text: "Write τₖ for τ(Xₖ), and let Fₖ hold all that is known before model k is drawn. No " +
			"step is longer than its radius, so |τₖ₊₁ − τₖ| ≤ κ_Lτ·δₖ by Lemma 5.2. Fix ε > 0. The proof of Theorem 5.1 " +
			"gives a radius b below which a good model multiplies δ by γ wherever τ ≥ ε. Put c = (γ − 1)²/(2γ), " +
			"K = κ_Lτ/c and β = min{b, ε/K}, and consider"},
		{Text: "Zₖ = max{2ε, min{τₖ, 3ε} + Kδₖ}."},
		{Label: "(a) Z is a submartingale while δ < β", Text: "If Zₖ = 2ε, it cannot fall. Otherwise τₖ > ε, because " +
			"Kδₖ < ε. Then a good model multiplies δ by γ, and any other by at least 1/γ. A good model has probability at " +
			"least ½, so δ gains at least cδₖ in the mean, and Kδ gains κ_Lτ·δₖ. That is the most that min{τ, 3ε} can " +
			"lose. Hence E[Zₖ₊₁ | Fₖ] ≥ Zₖ."},
		{Label: "(b) Stopped, it converges", Text: "Start Z at any index m, and stop it at the first k ≥ m with δₖ ≥ β. " +
			"This is a submartingale that lies between 2ε and 3ε + Kδ_max, so it converges almost surely."},
		{Label: "(c) In the end it is not stopped", Text: "By Lemma 5.4, δₖ → 0 on every path. So each path has an m " +
			"from which Z is never stopped, and there are only countably many m. Hence Zₖ converges almost surely, and " +
			"so does max{2ε, min{τₖ, 3ε}}."},
		{Label: "(d) The limit is 2ε", Text: "By Theorem 5.1, liminf τₖ = 0 almost surely. So that limit is 2ε, and " +
			"limsup τₖ ≤ 2ε. Take ε = 1, ½, ⅓ and so on. ∎"},
		{Label: "Below ½", Text: "Parts (a) to (c) need only that δ gains in the mean, with c = pγ + q/γ − 1 > 0. That " +
			"is p > 1/(1+γ). With any two levels in place of 2ε and 3ε they show that τ cannot cross between them for " +
			"ever, and so converges. Only part (d) needs p ≥ ½."},
	}}
}

func (r *Result) claimsSection() study.Section {
	own := &verify.Result{Claims: r.Claims}
	paragraphs := []study.Paragraph{
		{Text: "The first three claims below are the conjecture itself, the bounds on each step, and part (a) of the " +
			"proof. The next belong to a second proof, by stopping times, which is on paper only and is given in full " +
			"in docs/conjecture.md. From a point with τ > 2ε and a small radius, the radius drifts upwards (step 1), so " +
			"the path until it is back at a fixed level β is short (step 2). It does get back (step 3), and on so short a " +
			"path τ falls to ε with probability at most ½ (step 4). Every visit to τ > 2ε is thus followed by δ ≥ β with " +
			"probability at least ½, which δ → 0 allows only finitely often."},
		{Text: "The last two claims take p below ½ on purpose, to show where the proofs stop. “Fails as predicted” " +
			"there is no fault in them."},
	}
	return study.Section{
		Title:      "6. The parts of the proofs on real runs",
		Paragraphs: paragraphs,
		Tables:     []study.Table{own.Table()},
	}
}

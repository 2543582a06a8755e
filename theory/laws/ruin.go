package laws

import (
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
)

func ruin() claim.Claim {
	return claim.Claim{
		ID:        "ruin",
		Title:     "The chance that the radius ever climbs m levels",
		Predicted: "chance (p/q)ᵐ",
		Statement: walkSetting + `
			For $p < ½$ the radius ever reaches $γᵐδ₀$ with probability $(p/q)ᵐ$.`,
		RestsOn: []string{"coupling"},
		Method:  reachMethod + passagesMethod,
		Check:   func(e *claim.Env) claim.Finding { return checkRuin(e, martingale.ClimbProbability) },
	}
}

func checkRuin(e *claim.Env, formula reachFormula) claim.Finding {
	// The lower p is, the rarer a climb and the sooner it is over.
	series := []struct {
		p             float64
		horizon, runs int
	}{
		{p: 0.35, horizon: 50, runs: 24_000},
		{p: 0.4, horizon: 100, runs: 11_000},
		{p: 0.45, horizon: 200, runs: 5000},
	}
	l := newLedger(e, claim.Consistent, len(series)*(reachTests+1))
	addExactReach(l, formula)
	plot := reachFigure(e, "The chance of ever climbing m levels")
	for i, at := range series {
		s := walkScenario(e, i, at.p, at.horizon)
		var reached reaches
		watchPassages(l, s, at.runs, reachLevels, func(w *passages) { reached.observe(len(w.times)) })
		reached.judge(l, s, formula, &plot)
	}
	return l.lawFinding(plot)
}

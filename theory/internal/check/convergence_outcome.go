package check

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/martingale"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/internal/stats"
)

// outcome is what the runs of a scenario did, or those of several together.
type outcome struct {
	window window
	trials martingale.Tally

	// arrived counts as heads the runs whose measure reached the target and, for a lim, stayed there.
	arrived martingale.Tally
	target  float64
	// startsInside is set if the measure is within the target at x₀, so that arriving shows nothing.
	startsInside bool
	// ends counts the runs by the status that they report.
	ends map[algo.Status]int

	swings int64
	// brokenSwing describes the first swing that failed its check, if one did.
	brokenSwing string
}

func (o *outcome) add(other outcome) {
	o.window = other.window
	o.trials.Add(other.trials)
	o.arrived.Add(other.arrived)
	o.swings += other.swings
}

func (o *outcome) climbsRefuted(alpha float64) bool {
	return o.trials.Below(1 - o.window.risk).Rejects(alpha)
}

// findableRate returns the least probability of a failed climb that the trials would have shown.
func (o *outcome) findableRate(alpha float64) float64 {
	return o.window.risk + stats.SmallestShortfall(o.trials.N(), 1-o.window.risk, alpha)
}

// shareArrived rounds down, so that a few runs that did not arrive are not lost.
func (o *outcome) shareArrived() string {
	return fmt.Sprintf("%g %% got there", math.Floor(1000*o.arrived.Share())/10)
}

// row judges the runs of one scenario.
func (o *outcome) row(s claim.Scenario, alpha float64) claim.Row {
	row := claim.Row{
		Scenario:  s.Name,
		Predicted: fmt.Sprintf("the measure falls to %.3g, and at most %.3f of the climbs fail", o.target, o.window.risk),
		Measured: fmt.Sprintf("%d of %d runs got the measure down to %.3g%s; %d of %d climbs failed",
			o.arrived.Heads, o.arrived.N(), o.target, o.otherEnds(), o.trials.Tails, o.trials.N()),
		Checked: o.arrived.N(),
	}
	// Near the threshold the time to converge has a long tail, so some runs are always censored.
	enough := o.arrived.Tails == 0
	if c := claim.ConstantsOf(s.Setup); c.P < CriticalP(&c)+0.099 {
		enough = stats.ShareOf(o.arrived, stats.EvidenceAlpha).Low > 0.5
	}
	if o.startsInside {
		enough = false
		row.Measured = "nothing, since the measure is that small at x₀ already"
	}
	if o.brokenSwing != "" {
		row.Predicted += "; each swing of the measure is slow, and f does not rise"
		row.Measured += "; " + o.brokenSwing
	}
	row.Verdict = stats.Judge(o.climbsRefuted(alpha) || o.brokenSwing != "", enough, claim.Consistent)
	return row
}

// otherEnds says, in brackets, how the runs ended. It is empty if they all arrived.
func (o *outcome) otherEnds() string {
	if o.arrived.Tails == 0 {
		return ""
	}
	var ends []string
	for _, status := range slices.Sorted(maps.Keys(o.ends)) {
		ends = append(ends, fmt.Sprint(o.ends[status], " ", status))
	}
	return " (in the end " + strings.Join(ends, ", ") + ")"
}

// climbRow judges the trials alone. If needsPower is set, a pass needs them to find twice the walk's rate of failure.
func (o *outcome) climbRow(name string, alpha float64, needsPower bool) claim.Row {
	success := 1 - o.window.risk
	powerful := stats.Detects(o.trials.N(), success, min(windowRisk, success), alpha)
	return claim.Row{
		Scenario:  name,
		Predicted: fmt.Sprintf("at most %.3f of the climbs take over %d iterations", o.window.risk, o.window.steps),
		Measured:  fmt.Sprintf("%d of %d did", o.trials.Tails, o.trials.N()),
		Verdict:   stats.Judge(o.climbsRefuted(alpha), powerful || !needsPower, claim.Consistent),
	}
}

// CriticalP returns the p at which log δ has no drift against bad models that are rejected.
func CriticalP(c *claim.Constants) float64 {
	if math.Abs(c.Grow*c.Shrink-1) < 1e-15 {
		return 0.5
	}
	return martingale.CriticalP(c.Grow, c.Shrink)
}

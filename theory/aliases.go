package theory

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/wide"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/theory/audit"
	"github.com/trustwalk/trustwalk/theory/claim"
	"github.com/trustwalk/trustwalk/theory/laws"
)

// These names let a program write and check claims with this one import. Each is documented
// where it is defined.
type (
	Claim       = claim.Claim
	Finding     = claim.Finding
	Row         = claim.Row
	Violation   = claim.Violation
	Verdict     = claim.Verdict
	Report      = claim.Report
	Options     = claim.Options
	Env         = claim.Env
	Scenario    = claim.Scenario
	Constants   = claim.Constants
	Monitor     = claim.Monitor
	MonitorFunc = claim.MonitorFunc
	Check       = claim.Check
	Tally       = claim.Tally
	Audit       = audit.Audit
	Auditor     = audit.Auditor
)

// The verdicts; see [claim.Verdict].
const (
	Holds            = claim.Holds
	Consistent       = claim.Consistent
	FailsAsPredicted = claim.FailsAsPredicted
	Inconclusive     = claim.Inconclusive
	Violated         = claim.Violated
)

// NotApplicable is [claim.NotApplicable].
func NotApplicable() Check { return claim.NotApplicable() }

// AtMost is [claim.AtMost].
func AtMost(statement string, small, large float64) Check {
	return claim.AtMost(statement, small, large)
}

// AtMostWide is [claim.AtMostWide].
func AtMostWide(statement string, small, large wide.Float) Check {
	return claim.AtMostWide(statement, small, large)
}

// That is [claim.That].
func That(statement string, truth bool) Check { return claim.That(statement, truth) }

// NewTally is [claim.NewTally].
func NewTally(m Monitor) *Tally { return claim.NewTally(m) }

// ConstantsOf is [claim.ConstantsOf].
func ConstantsOf(s algo.Setup) Constants { return claim.ConstantsOf(s) }

// Watch is [claim.Watch].
func Watch[O montecarlo.Observer](
	e *Env, s Scenario, runs int, observer func(Constants) O, collect func(run int, o O, r algo.Result),
) {
	claim.Watch(e, s, runs, observer, collect)
}

// Threshold is [laws.Threshold].
func Threshold(s algo.Setup) (p float64, known bool) { return laws.Threshold(s) }

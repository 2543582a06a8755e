package own

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/theory/claim"
)

// Standing says how an assumption stands on a setup.
type Standing string

// The standings.
const (
	// Known: the problem or the models have it by construction.
	Known Standing = "known"
	// Supported: a search found nothing against it. No finite search can show it.
	Supported Standing = "supported"
	// Unknown: the evidence does not decide.
	Unknown Standing = "unknown"
	// Fails: the setup is known not to have it, or behaves as one that does not.
	Fails Standing = "fails"
)

// Evidence is what is known of one assumption on a setup.
type Evidence struct {
	Assumption claim.Assumption `json:"id"`
	// Statement says what is assumed, and Detail why it has its standing. Neither ends in a full stop.
	Statement string   `json:"statement"`
	Standing  Standing `json:"standing"`
	Detail    string   `json:"detail"`
}

// finding is the standing of an assumption, with its reason.
type finding struct {
	standing Standing
	detail   string
}

func (s Standing) because(detail string) finding { return finding{standing: s, detail: detail} }

// Weigh returns the evidence on each assumption that any of the claims makes. What the problem and the models
// declare is taken as known; the monitors of the assumptions check it on the runs. For the rest it makes a few
// runs and searches near them, so the problem must be smooth. The result depends on the setup alone.
func Weigh(ctx context.Context, s algo.Setup, claims []claim.Claim) ([]Evidence, error) {
	// A search that cannot make a run would find nothing against any assumption.
	if _, err := algo.NewRunner(s); err != nil {
		return nil, err
	}
	f, smooth := problem.Unshared(s.Problem).(problem.Smooth)
	if !smooth {
		return nil, errors.New("the assumptions of the paper can be weighed only on a problem with derivatives")
	}
	gradient := sync.OnceValue(func() finding { return weighLipschitz(ctx, s, gradientOf(f)) })
	hessian := func() finding {
		// Algorithm 5.1's assumption also asks for a bounded ∇²f, which is a Lipschitz ∇f.
		if gradient().standing == Fails {
			return gradient()
		}
		return weighLipschitz(ctx, s, hessianOf(f))
	}
	all := weighValues(s)
	probability := weighProbability
	if s.Method.Rule != nil && slices.ContainsFunc(claims, isBuiltIn) {
		rule, err := habitsOf(ctx, s)
		if err != nil {
			return nil, err
		}
		all = append(all, rule.evidence()...)
		probability = rule.weighProbability
	}
	for _, a := range []struct {
		assumption claim.Assumption
		statement  string
		weigh      func() finding
	}{
		{claim.BoundedBelow, "f is bounded below", func() finding { return weighLowerBound(ctx, s, f) }},
		{claim.LipschitzGradient, "∇f is Lipschitz", gradient},
		{claim.LipschitzHessian, "∇²f is Lipschitz", hessian},
		{claim.BoundedModels, "the models' Hessians are bounded", func() finding { return weighModelBound(s, gradient) }},
		{claim.ProbablyAccurate, "models are accurate often enough", func() finding { return probability(s) }},
	} {
		if slices.ContainsFunc(claims, func(c claim.Claim) bool { return slices.Contains(c.Assumes, a.assumption) }) {
			found := a.weigh()
			all = append(all, Evidence{Assumption: a.assumption, Statement: a.statement, Standing: found.standing, Detail: found.detail})
		}
	}
	return all, ctx.Err()
}

// Qualify returns the verdict that a claim may have in the light of the evidence, given the verdict of its runs.
// If an assumption stands in the way, it also returns the reason.
//
// Where a hypothesis is not met, a result can neither hold nor be violated. A claim that is itself one of the
// paper's assumptions can be violated, and holds only if all that it states is known.
//
// Under a rule of one's own, a statement about steps or paths is violated if it does not survive that rule. The
// description of the paper's rule and the limit theorems never are.
func Qualify(c claim.Claim, v claim.Verdict, evidence []Evidence) (verdict claim.Verdict, reason string) {
	if needsExactValues(c, evidence) {
		return claim.Inconclusive, doesNotApply
	}
	isAssumption := strings.HasPrefix(c.ID, "assumption-")
	objection := ruleObjection(c, v, evidence)
	if isAssumption && v == claim.Violated && objection == "" {
		return v, ""
	}
	first := func(s Standing) int {
		return slices.IndexFunc(evidence, func(e Evidence) bool { return e.Standing == s && slices.Contains(c.Assumes, e.Assumption) })
	}
	if i := first(Fails); i >= 0 {
		return claim.Inconclusive, fmt.Sprintf("the hypothesis that %s is not met: %s", evidence[i].Statement, evidence[i].Detail)
	}
	if i := first(Unknown); i >= 0 {
		return claim.Inconclusive, fmt.Sprintf("the hypothesis that %s is not shown: %s", evidence[i].Statement, evidence[i].Detail)
	}
	if objection != "" {
		return claim.Inconclusive, objection
	}
	if isAssumption && first(Supported) >= 0 {
		return v.And(claim.Consistent), ""
	}
	return v, ""
}

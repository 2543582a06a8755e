package experiment

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/algo/problem"
)

// smoothExact is an objective that lacks only its constants.
type smoothExact interface {
	problem.Smooth
	problem.Exact
}

// stated is an objective with the constants that the user gave.
type stated struct {
	smoothExact
	constants problem.Constants
}

func (s stated) Constants([]float64, float64) problem.Constants { return s.constants }

func (s stated) Clone() problem.Function {
	s.smoothExact = problem.Unshared(s.smoothExact)
	return s
}

// statedSmooth is [stated] for an objective without exact differences.
type statedSmooth struct {
	problem.Smooth
	constants problem.Constants
}

func (s statedSmooth) Constants([]float64, float64) problem.Constants { return s.constants }

func (s statedSmooth) Clone() problem.Function {
	s.Smooth = problem.Unshared(s.Smooth)
	return s
}

// withConstants attaches the stated constants to an objective that has none of its own.
func (s Spec) withConstants(f problem.Function) (problem.Function, error) {
	if s.KappaLg == 0 && s.KappaLh == 0 && s.KappaBfg == 0 {
		return f, nil
	}
	if _, own := f.(problem.Bounded); own {
		return nil, fmt.Errorf("%s has constants of its own; kappa-lg, kappa-lh and kappa-bfg are for objectives without", s.Problem)
	}
	if !(s.KappaLg >= 0 && s.KappaLh >= 0 && s.KappaBfg >= 0) {
		return nil, fmt.Errorf("kappa-lg (%g), kappa-lh (%g) and kappa-bfg (%g) must be positive", s.KappaLg, s.KappaLh, s.KappaBfg)
	}
	inf := math.Inf(1)
	c := problem.Constants{Lower: -inf, Lg: cmp.Or(s.KappaLg, inf), Lh: cmp.Or(s.KappaLh, inf), Bfg: cmp.Or(s.KappaBfg, inf)}
	if exact, ok := f.(smoothExact); ok {
		return stated{exact, c}, nil
	}
	smooth, _ := f.(problem.Smooth) // Every objective that a spec can name is.
	return statedSmooth{Smooth: smooth, constants: c}, nil
}

// Completed returns s with an estimate for each constant of its objective that is neither built in
// nor stated, and a sentence that says which is which. Since nothing proved may rest on an
// estimate, such a spec neither stalls nor skips. It may have up to [MaxDenseDim] variables.
func (s Spec) Completed() (completed Spec, provenance string, estimated bool, err error) {
	setup, err := s.Setup()
	if err != nil {
		return s, "", false, err
	}
	if n := len(setup.X0); n > MaxDenseDim {
		return s, "", false, fmt.Errorf("claims and audits need the Hessian, so at most %d variables, not %d", MaxDenseDim, n)
	}
	f := setup.Problem
	switch f.(type) {
	case stated, statedSmooth:
	case problem.Bounded:
		return s, "The constants are the problem's own.", false, nil
	}
	smooth, _ := problem.Unshared(f).(problem.Smooth) // every objective that a spec can name is
	guess := problem.Estimate(smooth, setup.X0, s.DeltaMax)
	var parts []string
	for _, c := range []struct {
		name  string
		value *float64
		guess float64
	}{{"κ_Lg", &s.KappaLg, guess.Lg}, {"κ_Lh", &s.KappaLh, guess.Lh}, {"κ_bfg", &s.KappaBfg, guess.Bfg}} {
		source := "given"
		if *c.value == 0 && math.IsInf(c.guess, 0) {
			parts = append(parts, c.name+" is unknown")
			continue
		} else if *c.value == 0 {
			*c.value, _ = strconv.ParseFloat(strconv.FormatFloat(max(c.guess, 1e-9), 'g', 3, 64), 64) // it was just formatted
			source, estimated, s.NoStall, s.NoSkip = "estimated", true, true, true
		}
		parts = append(parts, fmt.Sprintf("%s = %g (%s)", c.name, *c.value, source))
	}
	provenance = "Constants: " + strings.Join(parts, ", ") + "."
	if estimated {
		provenance += " An estimate comes from sampling and is not a bound; state one with --kappa-lg, --kappa-lh or --kappa-bfg."
	}
	return s, provenance, estimated, nil
}

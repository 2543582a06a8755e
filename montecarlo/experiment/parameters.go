package experiment

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Parameter gives access to one field of a [Spec] by the name of its flag. Exactly one of
// the accessors is set.
type Parameter struct {
	Name, Usage string

	Number func(*Spec) *float64
	Count  func(*Spec) *int64
	Word   func(*Spec) *string
	Point  func(*Spec) *[]float64
	Switch func(*Spec) *bool

	// Choices lists the values of a Word, unless it is free text.
	Choices []Choice
	// Derived marks a parameter whose zero value stands for a default that depends on others.
	Derived bool
}

// Parameters lists the fields of a [Spec]. In a grid, later ones vary faster.
func Parameters() []Parameter {
	var s Spec
	return []Parameter{
		{Name: "problem", Usage: "the objective", Choices: choices(problems()), Word: func(s *Spec) *string { return &s.Problem }},
		{Name: "objective", Usage: "a formula in x, y, z or x1…xn, in place of --problem", Derived: true, Word: func(s *Spec) *string { return &s.Objective }},
		{Name: "data", Usage: "a CSV file of examples for the problem logistic (default: 1,000 generated ones)", Derived: true, Word: func(s *Spec) *string { return &s.Data }},
		{Name: "label", Usage: "its column of labels (default: label, class or target, or else the last)", Derived: true, Word: func(s *Spec) *string { return &s.Label }},
		{Name: "dim", Usage: "number of variables (default: that of x0 or of the problem)", Derived: true, Count: func(s *Spec) *int64 { return &s.Dim }},
		{Name: "x0", Usage: "start point, as 1,2 (default: the problem's own)", Derived: true, Point: func(s *Spec) *[]float64 { return &s.X0 }},
		{Name: "kappa-lg", Usage: "κ_Lg, a bound on ‖∇²f‖, for an objective without constants", Derived: true, Number: func(s *Spec) *float64 { return &s.KappaLg }},
		{Name: "kappa-lh", Usage: "κ_Lh, a Lipschitz constant of ∇²f, likewise", Derived: true, Number: func(s *Spec) *float64 { return &s.KappaLh }},
		{Name: "kappa-bfg", Usage: "κ_bfg, a bound on ‖∇f‖, likewise", Derived: true, Number: func(s *Spec) *float64 { return &s.KappaBfg }},
		{Name: "algorithm", Usage: "the paper's algorithm", Choices: choices(algorithms()), Word: func(s *Spec) *string { return &s.Algorithm }},
		{Name: "solver", Usage: "how the step is found", Choices: choices(solvers()), Word: func(s *Spec) *string { return &s.Solver }},
		{Name: "model", Usage: "the good model, or a sampled one (default: linear, and taylor for Algorithm 5.1)", Derived: true, Choices: choices(append(s.goodModels(), s.sampledModels()...)), Word: func(s *Spec) *string { return &s.Model }},
		{Name: "bad", Usage: "the bad model", Choices: choices(s.adversaries()), Word: func(s *Spec) *string { return &s.Bad }},
		{Name: "coin", Usage: "what decides between good and bad", Choices: choices(s.coins()), Word: func(s *Spec) *string { return &s.Coin }},
		{Name: "noise", Usage: "size of a good model's error, 0 or more", Number: func(s *Spec) *float64 { return &s.Noise }},
		{Name: "tilt", Usage: "how far downhill the sideways adversary aims, in (0, 1)", Number: func(s *Spec) *float64 { return &s.Tilt }},
		{Name: "design", Usage: "how sample points are drawn", Choices: choices(designs()), Word: func(s *Spec) *string { return &s.Design }},
		{Name: "reuse", Usage: "fit to earlier points too", Switch: func(s *Spec) *bool { return &s.Reuse }},
		{Name: "samples", Usage: "points of a fitted model, besides the iterate (default: the model's own)", Derived: true, Count: func(s *Spec) *int64 { return &s.Samples }},
		{Name: "batch", Usage: "the model subsample takes batch/δ² terms", Number: func(s *Spec) *float64 { return &s.Batch }},
		{Name: "fault", Usage: "the chance that an evaluation of the model differences is wrong", Number: func(s *Spec) *float64 { return &s.Fault }},
		{Name: "gamma", Usage: "γ > 1: the radius grows by γ and shrinks by 1/γ", Number: func(s *Spec) *float64 { return &s.Gamma }},
		{Name: "gamma-inc", Usage: "a separate growth factor > 1 (default: γ)", Derived: true, Number: func(s *Spec) *float64 { return &s.GammaInc }},
		{Name: "gamma-dec", Usage: "a separate shrink factor in (0, 1) (default: 1/γ)", Derived: true, Number: func(s *Spec) *float64 { return &s.GammaDec }},
		{Name: "eta0", Usage: "η₀ ≤ η₁: accept from here on, but grow only from η₁ (default: η₁)", Derived: true, Number: func(s *Spec) *float64 { return &s.Eta0 }},
		{Name: "eta1", Usage: "η₁ in (0, 1): the least ρ of a successful step", Number: func(s *Spec) *float64 { return &s.Eta1 }},
		{Name: "eta2", Usage: "η₂ > 0: the radius grows only if ‖g‖ ≥ η₂δ", Number: func(s *Spec) *float64 { return &s.Eta2 }},
		{Name: "eta3", Usage: "η₃ ≤ η₂: Algorithm 4.1 keeps the radius if ‖g‖ ≥ η₃δ (default: η₂/4)", Derived: true, Number: func(s *Spec) *float64 { return &s.Eta3 }},
		{Name: "delta0", Usage: "the first radius δ₀", Number: func(s *Spec) *float64 { return &s.Delta0 }},
		{Name: "delta-max", Usage: "the largest radius", Number: func(s *Spec) *float64 { return &s.DeltaMax }},
		{Name: "tol", Usage: "converged once the true ‖∇f‖ (τ for Algorithm 5.1) is at most this; 0 runs on", Number: func(s *Spec) *float64 { return &s.Tol }},
		{Name: "iterations", Usage: "the horizon, at which a run is censored", Count: func(s *Spec) *int64 { return &s.Iterations }},
		{Name: "no-stall", Usage: "go on with a run that is beyond recovery", Switch: func(s *Spec) *bool { return &s.NoStall }},
		{Name: "past-floor", Usage: "go on with a run that has exhausted the precision of x", Switch: func(s *Spec) *bool { return &s.PastFloor }},
		{Name: "no-skip", Usage: "perform every iteration of a deep excursion, in place of one binomial draw", Switch: func(s *Spec) *bool { return &s.NoSkip }},
		{Name: "p", Usage: "probability of a good model, in [0, 1]", Number: func(s *Spec) *float64 { return &s.P }},
	}
}

// Text returns the parameter's value in s as it is typed, without loss.
func (p Parameter) Text(s Spec) string {
	switch {
	case p.Number != nil:
		return formatNumber(*p.Number(&s))
	case p.Count != nil:
		return strconv.FormatInt(*p.Count(&s), 10)
	case p.Word != nil:
		return *p.Word(&s)
	case p.Switch != nil:
		return strconv.FormatBool(*p.Switch(&s))
	}
	var coordinates []string
	for _, x := range *p.Point(&s) {
		coordinates = append(coordinates, formatNumber(x))
	}
	return strings.Join(coordinates, ",")
}

// Set gives the parameter the value that [Parameter.Text] writes as text.
func (p Parameter) Set(s *Spec, text string) (err error) {
	switch {
	case p.Number != nil:
		*p.Number(s), err = strconv.ParseFloat(text, 64)
	case p.Count != nil:
		*p.Count(s), err = strconv.ParseInt(text, 10, 64)
	case p.Word != nil:
		*p.Word(s) = text
	case p.Switch != nil:
		*p.Switch(s), err = strconv.ParseBool(text)
	default:
		coordinates := strings.Split(text, ",")
		x := make([]float64, len(coordinates))
		for i := 0; i < len(x) && err == nil; i++ {
			x[i], err = strconv.ParseFloat(coordinates[i], 64)
		}
		*p.Point(s) = x
	}
	if err != nil {
		return fmt.Errorf("%s cannot be %q", p.Name, text)
	}
	return nil
}

// Lookup returns the parameter with the given name.
func Lookup(name string) (Parameter, bool) {
	all := Parameters()
	if i := slices.IndexFunc(all, func(p Parameter) bool { return p.Name == name }); i >= 0 {
		return all[i], true
	}
	return Parameter{}, false
}

// Parse is the inverse of [Spec.Flags]. Of two values for one flag, the later wins.
func Parse(flags ...string) (Spec, error) {
	s := Default()
	for len(flags) > 0 {
		p, known := Lookup(strings.TrimPrefix(flags[0], "--"))
		text := "true"
		switch {
		case !known:
			return s, fmt.Errorf("unknown flag %q", flags[0])
		case p.Switch != nil:
			flags = flags[1:]
		case len(flags) == 1:
			return s, fmt.Errorf("%s needs a value", flags[0])
		default:
			text, flags = flags[1], flags[2:]
		}
		if err := p.Set(&s, text); err != nil {
			return s, err
		}
	}
	return s, nil
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// Flags returns the command-line arguments that turn [Default] into s.
func (s Spec) Flags() []string {
	var flags []string
	for _, p := range Parameters() {
		switch text := p.Text(s); {
		case text == p.Text(Default()):
		case p.Switch != nil:
			flags = append(flags, "--"+p.Name)
		default:
			flags = append(flags, "--"+p.Name, text)
		}
	}
	return flags
}

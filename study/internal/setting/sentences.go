package setting

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func (s Setting) function() string {
	text := s.say("The function is f = %s.", "objective") + s.say("The function is the problem %s.", "problem")
	if s.given("data") {
		text = "The function is the loss of a logistic regression on the table " + s.value("data")
		if examples := s.specs[0].Examples; examples != nil {
			text += fmt.Sprintf(", which has %d examples", len(examples.Labels))
		}
		text += "."
	}
	return sentences(
		text,
		s.sayIfGiven("The labels are in the column %s.", "label"),
		s.sayIfGiven("The columns left out are %s.", "ignore"),
		s.start(),
	)
}

func (s Setting) start() string {
	points := s.values("x0")
	from := "the problem's own point"
	if len(points) > 0 && !slices.ContainsFunc(s.specs, func(spec experiment.Spec) bool { return spec.X0 == nil }) {
		from = Point(s.specs[0].X0)
		if len(points) > 1 {
			from += " in the first cell"
		}
	}
	return sentences(s.sayIfGiven("The dimension is n = %s.", "dim"), "The start is "+from+".")
}

func (s Setting) algorithm() string {
	names := s.values("algorithm")
	for i, name := range names {
		names[i] = "Algorithm " + name
		if name == "storm" {
			names[i] = "STORM"
		}
	}
	return List(names, "and")
}

func (s Setting) method() string {
	if s.values("algorithm") == nil {
		return ""
	}
	s.told["gamma"] = true // The two factors say it.
	thresholds := []string{s.say("η₁ = %s", "eta1"), s.say("η₂ = %s", "eta2"), s.sayIfGiven("η₃ = %s", "eta3")}
	s.told["eta0"] = true
	if slices.ContainsFunc(s.specs, func(spec experiment.Spec) bool { return spec.Eta0 != spec.Eta1 }) {
		thresholds = slices.Insert(thresholds, 0, s.say("η₀ = %s", "eta0"))
	}
	thresholds = slices.DeleteFunc(thresholds, func(text string) bool { return text == "" })
	return sentences(
		s.say("The algorithm is %s,", "algorithm"),
		"with "+List(thresholds, "and")+".",
		s.say("Its solver is %s.", "solver"),
		fmt.Sprintf("The radius grows by the factor %s, to at most %s, and shrinks by the factor %s.",
			s.value("gamma-inc"), s.value("delta-max"), s.value("gamma-dec")),
		s.say("It starts at %s.", "delta0"),
	)
}

// rule tells of what replaces a part of the algorithm.
func (s Setting) rule() string {
	text := sentences(
		s.sayIfGiven("Steps are judged, and the radius is set, by the rule %s.", "rule"),
		s.sayIfGiven("A step is accepted if %s.", "accept"),
		s.sayIfGiven("The next radius is %s.", "next-radius"),
		s.sayIfGiven("After each iteration the number mu becomes %s.", "next-memory"),
	)
	if s.given("next-memory") || s.given("memory") {
		text = sentences(text, s.say("At first mu is %s.", "memory"))
	}
	if text == "" {
		return ""
	}
	return text + " This takes the place of what the algorithm does there."
}

func (s Setting) models() string {
	s.told["toss"] = true // The coin says it.
	model := s.say("The model is %s.", "model")
	if s.values("bad") != nil {
		model = sentences(
			s.say("A coin makes each model good with probability p = %s.", "p"),
			"The good model is "+cmp.Or(s.choice("model"), "the default")+",",
			s.say("with noise = %s,", "noise"),
			s.say("and the bad one is %s.", "bad"),
			s.say("The coin is %s.", "coin"),
		)
	}
	reuse := ""
	if s.given("reuse") {
		reuse = "Earlier points are used again."
	}
	return sentences(
		model,
		s.sayIfGiven("The program is %s.", "model-command"),
		s.sayIfGiven("The subspace has dimension %s.", "subspace-dim"),
		s.say("The tilt of the sideways adversary is %s.", "tilt"),
		s.sayIfGiven("The throttle holds the radius %s levels below ‖∇f‖.", "throttle"),
		s.sayIfGiven("A fit takes %s points besides the iterate.", "samples"),
		s.say("Their design is %s.", "design"),
		reuse,
		s.say("The batch is %s.", "batch"),
		s.say("An evaluation is faulty with probability %s.", "fault"),
	)
}

func (s Setting) estimates() string {
	return sentences(
		s.say("The estimates are %s.", "estimates"),
		s.say("The size of their error is %s.", "estimate-error"),
		s.say("Samples are averaged for ε_F = %s.", "estimate-accuracy"),
		s.say("Both are accurate with probability β = %s.", "beta"),
		s.say("Bad ones are of the kind %s.", "bad-estimates"),
		s.sayIfGiven("The estimated decrease is relaxed by r = %s.", "relax"),
	)
}

func (s Setting) stopping() string {
	if s.values("tol") == nil {
		return ""
	}
	var measures []string
	for _, name := range s.values("algorithm") {
		measure := "‖∇f‖"
		if name == "5.1" {
			measure = "τ"
		}
		if !slices.Contains(measures, measure) {
			measures = append(measures, measure)
		}
	}
	tolerance := "There is no tolerance, so a run goes on past a small " + strings.Join(measures, " or ") + "."
	if s.given("tol") {
		tolerance = "A run has converged once the true " + strings.Join(measures, " or ") + " is at most " + s.value("tol") + "."
	}
	return sentences(tolerance, s.say("The horizon is %s iterations.", "iterations"))
}

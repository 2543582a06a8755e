package experiment

import (
	"cmp"
	"fmt"
	"math"

	"github.com/trustwalk/trustwalk/algo/estimate"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/model/sampled"
)

// The names of the kinds of estimates.
const (
	exactValues         = "exact"
	controlledEstimates = "controlled"
	boundedEstimates    = "bounded"
	gaussianEstimates   = "gaussian"
)

// estimateParameters is the part of [Parameters] that is about the values of f.
func estimateParameters() []Parameter {
	var s Spec
	return []Parameter{
		{
			Name:    "estimates",
			Group:   OfEstimates,
			Usage:   "where the values of f come from (default: exact)",
			Derived: true,
			Choices: choices(s.estimateSources(nil)),
			Plural:  "estimates",
			Word:    func(s *Spec) *string { return &s.Estimates },
		},
		{
			Name:    "bad-estimates",
			Group:   OfEstimates,
			Usage:   "what bad estimates do (default: reject if they are controlled, random if bounded)",
			Derived: true,
			Choices: choices(estimateAdversaries()),
			Plural:  "bad-estimates",
			Word:    func(s *Spec) *string { return &s.BadEstimates },
		},
		{
			Name:   "estimate-error",
			Group:  OfEstimates,
			Usage:  "ε_F of controlled estimates, ε_f of bounded ones, or σ of gaussian ones; 0 or more",
			Number: func(s *Spec) *float64 { return &s.EstimateError },
		},
		{
			Name:    "estimate-accuracy",
			Group:   OfEstimates,
			Usage:   "ε_F > 0: gaussian samples are averaged until the errors are within ε_F·δ² (default: 0.01)",
			Derived: true,
			Number:  func(s *Spec) *float64 { return &s.EstimateAccuracy },
		},
		{
			Name:   "relax",
			Group:  OfEstimates,
			Usage:  "r ≥ 0 is added to the estimated decrease; bounded noise needs 2·ε_f",
			Number: func(s *Spec) *float64 { return &s.Relax },
		},
		{
			Name:   "relax-factor",
			Group:  OfEstimates,
			Usage:  "adds this many times ε_f to r, so that r can follow a sweep over bounded noise",
			Number: func(s *Spec) *float64 { return &s.RelaxFactor },
		},
		{
			Name:   "beta",
			Group:  OfEstimates,
			Usage:  "probability β that both estimates are accurate, in [0, 1]",
			Number: (*Spec).ownBeta,
		},
	}
}

// Noisy is [algo.Setup.Noisy] for the setup that s describes.
func (s Spec) Noisy() bool { return s.estimatesName() != exactValues || s.Relax != 0 }

// relaxation returns r.
func (s Spec) relaxation() float64 {
	if s.Estimates != boundedEstimates {
		return s.Relax
	}
	return s.Relax + s.RelaxFactor*s.EstimateError
}

// ownBeta returns a place for β that s shares with none of its copies.
func (s *Spec) ownBeta() *float64 {
	beta := s.beta()
	s.Beta = &beta
	return s.Beta
}

func (s Spec) beta() float64 {
	if s.Beta == nil {
		return 1
	}
	return *s.Beta
}

func (s Spec) estimatesName() string { return cmp.Or(s.Estimates, exactValues) }

func (s Spec) estimateAccuracy() float64 { return cmp.Or(s.EstimateAccuracy, 0.01) }

func (s Spec) badEstimatesName() string {
	if s.Estimates == boundedEstimates {
		return cmp.Or(s.BadEstimates, "random")
	}
	return cmp.Or(s.BadEstimates, "reject")
}

func (s Spec) estimateSources(bad estimate.Adversary) []entry[estimate.Source] {
	bounded := estimate.Bounded{Bound: s.EstimateError, Bad: bad}
	if bad == (estimate.Random{}) {
		bounded.Bad = nil
	}
	return []entry[estimate.Source]{
		{name: exactValues, description: "the true values of f"},
		{
			name:        controlledEstimates,
			description: "errors of ±ε_F·δ² with probability β; otherwise an adversary makes the ratio 1 or −1",
			value:       estimate.Controlled{Beta: s.beta(), Accuracy: s.EstimateError, Bad: bad},
		},
		{name: boundedEstimates, description: "errors of at most ε_f, whatever the radius", value: bounded},
		{
			name:        gaussianEstimates,
			description: "means of samples with normal noise σ, enough for errors within ε_F·δ² with probability β",
			value:       estimate.Gaussian{Sigma: s.EstimateError, Beta: s.beta(), Accuracy: s.estimateAccuracy()},
		},
	}
}

func estimateAdversaries() []entry[estimate.Adversary] {
	return []entry[estimate.Adversary]{
		{name: "reject", description: "make every step look bad", value: estimate.Reject{}},
		{name: "deceive", description: "make a good step look bad, and a bad one good", value: estimate.Deceive{}},
		{name: "random", description: "push either way with equal chances; bounded errors are uniform", value: estimate.Random{}},
	}
}

// estimates returns the source of the estimates, or nil for exact values.
func (s Spec) estimates(models model.Source) (estimate.Source, error) {
	bad, err := find("bad-estimates", s.badEstimatesName(), estimateAdversaries())
	if err != nil {
		return nil, err
	}
	source, err := find("estimates", s.estimatesName(), s.estimateSources(bad))
	if err != nil || source == nil {
		return nil, err
	}
	if !(s.RelaxFactor >= 0) || math.IsInf(s.RelaxFactor, 0) {
		return nil, fmt.Errorf("relax-factor must be finite and 0 or more, not %g", s.RelaxFactor)
	}
	switch models.(type) {
	case sampled.Fit, sampled.Differences:
		return nil, fmt.Errorf("the model %s is made from exact values of f, so it does not go with %s estimates; "+
			"use a model that is made from derivatives, such as linear or subsample", s.Model, s.Estimates)
	}
	return source, nil
}

// usesForEstimates is [Spec.Uses] for the parameters that only some kinds of estimates have.
func (s Spec) usesForEstimates(name string) bool {
	switch s.estimatesName() {
	case controlledEstimates:
		return name != "estimate-accuracy" && name != "relax-factor"
	case boundedEstimates:
		return name == "estimate-error" || name == "bad-estimates" || name == "relax-factor"
	case gaussianEstimates:
		return name != "bad-estimates" && name != "relax-factor"
	}
	return false
}

// withEstimatesResolved writes out the defaults that the estimates use.
func (s Spec) withEstimatesResolved() Spec {
	if s.usesForEstimates("beta") {
		s.ownBeta()
	}
	if s.usesForEstimates("bad-estimates") {
		s.BadEstimates = s.badEstimatesName()
	}
	if s.usesForEstimates("estimate-accuracy") {
		s.EstimateAccuracy = s.estimateAccuracy()
	}
	return s
}

package sabotage

import (
	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/estimate"
)

// ofEstimates lists the sabotages that change only a setup with noisy values.
func ofEstimates() []Sabotage {
	return []Sabotage{
		{
			Name:        "weak-estimates",
			Description: "estimates of f are accurate with 0.97 times the stated chance",
			Apply:       scaleBeta(0.97),
		},
		{
			Name:        "false-estimates",
			Description: "estimates of f are accurate with a quarter of the stated chance",
			Apply:       scaleBeta(0.25),
		},
		{
			Name:        "loud-noise",
			Description: "bounded errors in f are 10⁻³, whatever their stated bound",
			Apply:       loudNoise,
		},
		{
			Name:        "no-relaxation",
			Description: "the ratio lacks its relaxation r",
			Apply:       noRelaxation,
		},
	}
}

func scaleBeta(factor float64) func(algo.Setup) algo.Setup {
	return func(s algo.Setup) algo.Setup {
		switch source := s.Estimates.(type) {
		case estimate.Controlled:
			source.Beta *= factor
			s.Estimates = source
		case estimate.Gaussian:
			source.Beta *= factor
			s.Estimates = source
		}
		return s
	}
}

func loudNoise(s algo.Setup) algo.Setup {
	source, bounded := s.Estimates.(estimate.Bounded)
	if bounded {
		source.Bound = 1e-3
		s.Estimates = source
	}
	return s
}

func noRelaxation(s algo.Setup) algo.Setup {
	s.Method.Relax = 0
	return s
}

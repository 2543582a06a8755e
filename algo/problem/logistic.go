package problem

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/trustwalk/trustwalk/algo/internal/linalg"
)

// FiniteSum is an objective that is the mean of many terms.
type FiniteSum interface {
	Function
	Terms() int
	// AddTermGradient adds the gradient of term i at x to g.
	AddTermGradient(g, x []float64, i int)
}

// Examples is a table for [Logistic]: one row of features for each label, which is +1 or −1.
type Examples struct {
	Features [][]float64 `json:"features"`
	Labels   []float64   `json:"labels"`
}

// RandomExamples draws Gaussian features, and labels from the logistic model with weights ±1.
func RandomExamples(rows, n int, seed uint64) Examples {
	var e Examples
	rng := rand.New(rand.NewPCG(seed, 0))
	for range rows {
		row, score, label := make([]float64, n), 0.0, -1.0
		for j := range row {
			row[j] = rng.NormFloat64()
			score += row[j] * float64(1-j%2*2)
		}
		if rng.Float64() < sigmoid(score) {
			label = 1
		}
		e.Features, e.Labels = append(e.Features, row), append(e.Labels, label)
	}
	return e
}

// Logistic returns the mean of ln(1 + exp(−label·featuresᵀx)) plus ½·ridge·‖x‖², with no intercept.
// It is a [FiniteSum], and its κ_Lg and κ_Lh are global.
func Logistic(e Examples, ridge float64) (Known, error) {
	if len(e.Labels) == 0 || len(e.Features) != len(e.Labels) || len(e.Features[0]) == 0 || !(ridge >= 0) {
		return nil, errors.New("logistic regression needs features, one label for each row of them, and a ridge of 0 or more")
	}
	for i, row := range e.Features {
		if size := linalg.Norm(row); len(row) != len(e.Features[0]) || math.Abs(e.Labels[i]) != 1 || size-size != 0 {
			return nil, fmt.Errorf("example %d must have %d finite features and a label of +1 or −1", i+1, len(e.Features[0]))
		}
	}
	return &logistic{e, ridge, 1 / float64(len(e.Labels))}, nil
}

type logistic struct {
	Examples
	ridge, weight float64
}

func sigmoid(t float64) float64  { return 1 / (1 + math.Exp(-t)) }
func softplus(t float64) float64 { return max(t, 0) + math.Log1p(math.Exp(-math.Abs(t))) }

func (l *logistic) Dim() int   { return len(l.Features[0]) }
func (l *logistic) Terms() int { return len(l.Labels) }

// loss returns the argument of softplus in term i.
func (l *logistic) loss(x []float64, i int) float64 {
	return -l.Labels[i] * linalg.Dot(l.Features[i], x)
}

func (l *logistic) Value(x []float64) float64 {
	sum := 0.0
	for i := range l.Labels {
		sum += softplus(l.loss(x, i))
	}
	return l.weight*sum + l.ridge*linalg.Dot(x, x)/2
}

func (l *logistic) AddTermGradient(g, x []float64, i int) {
	linalg.AddScaledTo(g, g, -l.Labels[i]*sigmoid(l.loss(x, i)), l.Features[i])
	linalg.AddScaledTo(g, g, l.ridge, x)
}

func (l *logistic) Gradient(g, x []float64) {
	clear(g)
	for i := range l.Labels {
		l.AddTermGradient(g, x, i)
	}
	linalg.ScaleTo(g, l.weight, g)
}

func (l *logistic) Hessian(h, x []float64) {
	clear(h)
	for i, row := range l.Features {
		s := sigmoid(l.loss(x, i))
		linalg.AddOuter(h, l.weight*s*(1-s), row)
	}
	for i := 0; i < len(h); i += len(x) + 1 {
		h[i] += l.ridge
	}
}

func (l *logistic) Difference(x, grad, d []float64, t float64) (a, b float64) {
	for i := range l.Labels {
		at, speed := l.loss(x, i), l.loss(d, i)
		h, s := t*speed, sigmoid(at)
		v := s * (1 - s)
		// The Taylor series of softplus, or subtraction once that keeps about ten digits.
		rest := v * (1./2 + h*((1-2*s)/6+h*((1-6*v)/24+h*(1-2*s)*(1-12*v)/120)))
		if math.Abs(h) > 0.005 {
			rest = (softplus(at+h) - softplus(at) - h*s) / (h * h)
		}
		b += speed * speed * rest
	}
	return linalg.Dot(grad, d), l.weight*b + l.ridge/2
}

func (l *logistic) Constants(x0 []float64, deltaMax float64) Constants {
	c := Constants{Lg: l.ridge}
	for _, row := range l.Features { // the second and third derivatives of softplus are at most ¼ and 0.1
		size := linalg.Norm(row)
		c.Lg, c.Lh = c.Lg+l.weight*size*size/4, c.Lh+l.weight*size*size*size/10
	}
	c.Bfg = gradientBound(l.Value(x0), c.Lg, deltaMax)
	return c
}

package problem

import (
	"math"
	"slices"
)

// Sphere returns ½‖x‖².
func Sphere(n int) Known { return Quadratic(n, 1) }

// Quadratic returns ½ Σ λᵢxᵢ², with λᵢ rising geometrically from 1 to the given
// condition number. In one variable λ is that number.
func Quadratic(n int, condition float64) Known {
	lambda := make([]float64, n)
	for i := range lambda {
		lambda[i] = condition
		if i < n-1 {
			lambda[i] = math.Pow(condition, float64(i)/float64(n-1))
		}
	}
	return &diagonal{lambda}
}

type diagonal struct{ lambda []float64 }

func (q *diagonal) Dim() int { return len(q.lambda) }

func (q *diagonal) Value(x []float64) float64 {
	sum := 0.0
	for i, l := range q.lambda {
		sum += l * x[i] * x[i]
	}
	return sum / 2
}

func (q *diagonal) Gradient(g, x []float64) {
	for i, l := range q.lambda {
		g[i] = l * x[i]
	}
}

func (q *diagonal) Hessian(h, _ []float64) {
	clear(h)
	for i, l := range q.lambda {
		h[i*len(q.lambda)+i] = l
	}
}

func (q *diagonal) Difference(_, grad, d []float64, _ float64) (a, b float64) {
	for i, l := range q.lambda {
		a += grad[i] * d[i]
		b += l * d[i] * d[i]
	}
	return a, b / 2
}

func (q *diagonal) Constants(x0 []float64, deltaMax float64) Constants {
	lg := slices.Max(q.lambda)
	return Constants{Bfg: gradientBound(q.Value(x0), lg, deltaMax), Lg: lg}
}

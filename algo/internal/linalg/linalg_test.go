package linalg

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"
)

func TestEigenOnBadlyScaledMatrices(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "n")
		scale := math.Pow(10, rapid.SampledFrom([]float64{0, 3, -170, 170}).Draw(t, "scale"))
		h := make([]float64, n*n)
		for i := range n {
			for j := range i + 1 {
				h[i*n+j] = float64(rapid.IntRange(-30, 30).Draw(t, "entry")) / 7 * rapid.SampledFrom([]float64{1, 1, 1e-130, 1e-200}).Draw(t, "size")
				h[j*n+i] = h[i*n+j]
			}
		}
		floats.Scale(scale, h)
		var e Eigen
		e.Factorize(h, n)
		slack, residual := 5e-15*Norm(h)+1e-300, make([]float64, n)
		require.True(t, slices.IsSorted(e.Values))
		for i, lambda := range e.Values {
			MulVec(residual, h, e.Vector(i))
			floats.AddScaled(residual, -lambda, e.Vector(i))
			require.Less(t, Norm(residual), slack)
			require.InDelta(t, 1, Norm(e.Vector(i)), 1e-14)
		}
		least, norm := new(Eigen).Extremes(h, n)
		require.InDelta(t, e.Values[0], least, slack)
		require.InDelta(t, e.Norm(), norm, slack)
	})
}

// These show why the loop has kernels of its own.
func BenchmarkKernels(b *testing.B) {
	for n, h := range map[int][]float64{2: {802, -400, -400, 200}, 3: {802, -400, 0, -400, 1002, -400, 0, -400, 200}} {
		v, sym := []float64{0.6, 0.8, 0}[:n], mat.NewSymDense(n, h)
		vector := mat.NewVecDense(n, v)
		for name, work := range map[string]func(){
			"Quadratic": func() { Quadratic(h, v) }, "mat.Inner": func() { mat.Inner(vector, sym, vector) },
			"Extremes": func() { closedForm(h) }, "mat.EigenSym": func() { new(mat.EigenSym).Factorize(sym, false) },
		} {
			b.Run(fmt.Sprint(name, "/n=", n), func(b *testing.B) {
				for b.Loop() {
					work()
				}
			})
		}
	}
}

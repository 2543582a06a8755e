package gonumproblem_test

import (
	"fmt"
	"runtime"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/problem/gonumproblem"
)

// cubic is x²y. Each of its functions overwrites its argument.
func cubic() optimize.Problem {
	return optimize.Problem{
		Func: func(x []float64) float64 {
			defer clear(x)
			return x[0] * x[0] * x[1]
		},
		Grad: func(g, x []float64) {
			g[0], g[1] = 2*x[0]*x[1], x[0]*x[0]
			clear(x)
		},
		Hess: func(h *mat.SymDense, x []float64) {
			h.SetSym(0, 0, 2*x[1])
			h.SetSym(0, 1, 2*x[0])
			clear(x)
		},
	}
}

func TestDerivatives(t *testing.T) {
	withoutHessian := cubic()
	withoutHessian.Hess = nil
	for tolerance, p := range map[float64]optimize.Problem{0: cubic(), 1e-7: withoutHessian} {
		f, ok := gonumproblem.New(p, 2).(problem.Smooth)
		require.True(t, ok)
		x, g, h := []float64{3, 5}, make([]float64, 2), []float64{9, 9, 9, 9}
		assert.Equal(t, 45.0, f.Value(x))
		f.Gradient(g, x)
		f.Hessian(h, x)
		assert.Equal(t, []float64{30, 9}, g)
		assert.InDeltaSlice(t, []float64{10, 6, 6, 0}, h, tolerance)
		assert.Equal(t, []float64{3, 5}, x)
	}
	assert.NotImplements(t, (*problem.Smooth)(nil), gonumproblem.New(optimize.Problem{Func: cubic().Func}, 2))
}

func TestAProblemWithScratchSpaceCanBeShared(t *testing.T) {
	var scratch float64
	f := gonumproblem.New(optimize.Problem{Func: func(x []float64) float64 {
		scratch = x[0]
		runtime.Gosched()
		return scratch
	}}, 1)
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			for range 20 {
				assert.Equal(t, float64(i), f.Value([]float64{float64(i)}))
			}
		})
	}
	group.Wait()
}

func ExampleNew() {
	f := gonumproblem.New(optimize.Problem{
		Func: func(x []float64) float64 { return x[0] * x[0] * x[0] },
		Grad: func(g, x []float64) { g[0] = 3 * x[0] * x[0] },
	}, 1)
	at := problem.NewPoint(f, []float64{2})
	fmt.Printf("%g %g %.4f\n", at.Value(), at.Grad, at.Hessian())
	// Output: 8 [12] [12.0000]
}

package algo_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/algo/problem"
	"github.com/trustwalk/trustwalk/algo/subproblem"
	"github.com/trustwalk/trustwalk/algo/wide"
)

// These hide the type of a part, so that the loop can reach it only through its interface.
type (
	hiddenSolver    struct{ subproblem.Solver }
	hiddenSource    struct{ model.Source }
	hiddenAdversary struct{ model.Adversary }
)

func TestPartsGiveTheSameRunWhenCalledDirectlyAndThroughTheirInterfaces(t *testing.T) {
	path := func(s algo.Setup) (records []string) {
		runner, err := algo.NewRunner(s)
		require.NoError(t, err)
		_, err = runner.Run(t.Context(), 1, 0, func(it *algo.Iteration) {
			records = append(records, fmt.Sprint(it.Model, it.Step, it.Actual, it.Rho, it.Next.X, it.NextRadius))
		})
		require.NoError(t, err)
		return records
	}
	goods := []model.Source{model.Linear{Noise: 0.1}, model.Taylor{}, model.FullyQuadratic{Noise: 0.1}}
	bads := []model.Adversary{
		model.Flip{}, model.Zero{}, model.Random{}, model.Orthogonal{}, model.Coordinate{}, model.Stale{}, model.Worst{},
		model.Hide{}, model.Invent{}, model.Huge{}, model.Sideways{}, model.Throttle{Ratio: 0.1},
	}
	for _, algorithm := range []algo.Algorithm{algo.Alg31, algo.Alg51} {
		for _, good := range goods {
			for _, bad := range bads {
				direct := algo.Setup{
					Problem: problem.Rosenbrock(2),
					X0:      []float64{0, 1}, // The curvature is negative here, and positive later.
					Method:  algo.NewMethod(algorithm).Resolved(),
					Models:  model.Controlled{P: 0.7, Good: good, Bad: bad},
					Stop:    algo.Stop{Iterations: 60},
				}
				hidden := direct
				hidden.Method.Solver = hiddenSolver{direct.Method.Solver}
				hidden.Models = hiddenSource{model.Controlled{P: 0.7, Good: hiddenSource{good}, Bad: hiddenAdversary{bad}}}
				require.Equal(t, path(hidden), path(direct), "%s, %T, %T", algorithm, good, bad)
			}
		}
	}
}

func TestEachAlgorithmTakesTheStepOfItsSolverAndTheMeasureOfItsModel(t *testing.T) {
	// This model has the true Hessian and half of the gradient, which is too little for the radius to stay.
	halved := model.Func(func(at *model.Site) model.Model {
		return model.Model{G: []float64{at.Point.Grad[0] / 2, at.Point.Grad[1] / 2}, H: at.Point.Hessian()}
	})
	exact := model.Controlled{P: 1, Good: model.Taylor{}, Bad: model.Zero{}}
	for _, algorithm := range []algo.Algorithm{algo.Alg31, algo.Alg51} {
		for _, solver := range []subproblem.Solver{subproblem.Cauchy{}, subproblem.Eigenstep{}, subproblem.Exact{}} {
			for _, source := range []model.Source{halved, exact} {
				for _, curvature := range []float64{0.5, -0.5} {
					s := exactLinear(problem.Quadratic(2, curvature), 6, 0.5)
					s.Models, s.Stop.Iterations = source, 1
					s.Method.Algorithm, s.Method.Delta0, s.Method.Eta2 = algorithm, 16, 0.25
					s.Method.Solver = hiddenSolver{solver}
					want := run(t, s, 0, nil)
					s.Method.Solver = solver
					require.Equal(t, want, run(t, s, 0, nil), "%s, %T, %T, %g", algorithm, solver, source, curvature)
				}
			}
		}
	}
}

func TestAGradientOfAnySizeAlongEitherAxisGivesAStep(t *testing.T) {
	for _, size := range []float64{1e-200, 0.1, 1e100} {
		for _, d := range [][]float64{{-1, 0}, {0, -1}} {
			s := exactLinear(problem.Sphere(2), -size*d[0], -size*d[1])
			s.Stop.PastFloor = true
			require.Equal(t, subproblem.Step{Direction: d, Length: wide.Of(1)}, runnerOf(t, s).Step().Step)
		}
	}
}

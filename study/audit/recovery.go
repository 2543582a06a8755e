package audit

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/internal/plain"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/study"
	"github.com/trustwalk/trustwalk/study/internal/number"
	"github.com/trustwalk/trustwalk/study/internal/setting"
	"github.com/trustwalk/trustwalk/theory/audit"
	"github.com/trustwalk/trustwalk/theory/figure"
)

// RecoveryRequest asks how many points recover a tridiagonal Hessian.
type RecoveryRequest struct {
	// Dims are the numbers of variables, from 3 to [experiment.MaxQuadraticDim]. The default is 10 and 20.
	Dims []int
	// Trials is the number of random quadratics for each number of points. The default is 20.
	Trials int
	Seed   uint64
	study.Options
}

// RecoveryResult has a row for each dimension and number of points.
type RecoveryResult struct {
	Rows []Recovery `json:"recovery"`
}

// Recovery is the share of the trials in which each kind of model found the Hessian.
type Recovery struct {
	N int `json:"n"`
	// Points counts the iterate too, so that full interpolation has (n+1)(n+2)/2.
	Points    int         `json:"points"`
	L1        study.Share `json:"l1"`
	Frobenius study.Share `json:"frobenius"`
}

const recoveryMeaning = "The share of random quadratics with a tridiagonal Hessian for which the model has that " +
	"Hessian to a relative 10⁻³, with its exact 95 % interval. The points are Gaussian and include the iterate; the " +
	"most is that of full interpolation."

func fullInterpolation(n int) int { return (n + 1) * (n + 2) / 2 }

// RunRecovery fits models of least ℓ₁ norm and of least Frobenius norm to more and more points.
func RunRecovery(ctx context.Context, r RecoveryRequest) (*RecoveryResult, error) {
	if len(r.Dims) == 0 {
		r.Dims = []int{10, 20}
	}
	result := &RecoveryResult{}
	for _, n := range r.Dims {
		if n < 3 || n > experiment.MaxQuadraticDim {
			return nil, fmt.Errorf("a recovery takes from 3 to %d variables, not %d", experiment.MaxQuadraticDim, n)
		}
		for tenths := 2; tenths <= 10; tenths++ {
			result.Rows = append(result.Rows, Recovery{N: n, Points: fullInterpolation(n) * tenths / 10})
		}
	}
	var group errgroup.Group
	group.SetLimit(cmp.Or(r.Workers, runtime.GOMAXPROCS(0)))
	advance := r.Begin(int64(2*len(result.Rows)), "sizes")
	for i := range result.Rows {
		row := &result.Rows[i]
		shares := map[sampled.Kind]*study.Share{sampled.Sparse: &row.L1, sampled.Frobenius: &row.Frobenius}
		for kind, share := range shares {
			group.Go(func() error {
				fit := sampled.Fit{Kind: kind, Samples: row.Points - 1}
				tally, err := audit.Recovery(ctx, fit, row.N, cmp.Or(r.Trials, defaultRuns), r.Seed)
				*share = number.ExactShare(tally.Heads, tally.N())
				advance(1)
				return err
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return result, nil
}

func (r *RecoveryResult) table() study.Table {
	t := study.Table{Header: []string{"n", "points", "least ℓ₁ norm, %", "least Frobenius norm, %"}}
	for _, row := range r.Rows {
		t.Add(fmt.Sprint(row.N), fmt.Sprint(row.Points), number.Percent(row.L1), number.Percent(row.Frobenius))
	}
	return t
}

// figures returns one for each dimension.
func (r *RecoveryResult) figures() []figure.Figure {
	var figures []figure.Figure
	for i, row := range r.Rows {
		if i == 0 || row.N != r.Rows[i-1].N {
			figures = append(figures, figure.Figure{
				Name:    fmt.Sprint("recovery-", row.N),
				Title:   fmt.Sprint("Recovering a tridiagonal Hessian at n = ", row.N),
				Caption: "With exact 95 % intervals.",
				X:       figure.Axis{Label: "points"},
				Y:       figure.Axis{Label: "share recovered"},
				Series: []figure.Series{
					{Label: "least ℓ₁ norm", Kind: figure.Points, Color: 1},
					{Label: "least Frobenius norm", Kind: figure.Points, Color: 2},
					figure.Mark("full interpolation", float64(fullInterpolation(row.N)), 0, 1),
				},
			})
		}
		series := figures[len(figures)-1].Series
		number.Plot(&series[0], float64(row.Points), row.L1)
		number.Plot(&series[1], float64(row.Points), row.Frobenius)
	}
	return figures
}

// Text lays the result out for a terminal of the given width.
func (r *RecoveryResult) Text(width int) string {
	return plain.Table(r.table(), width) + plain.Paragraph(recoveryMeaning, width)
}

// finding gives, for each dimension, the fewest points tried at which each kind of model mostly succeeded.
func (r *RecoveryResult) finding() string {
	fewest := func(n int, share func(Recovery) study.Share) string {
		for _, row := range r.Rows {
			if row.N == n && share(row).Share >= 0.9 {
				return fmt.Sprint(row.Points, " points")
			}
		}
		return "none of the sizes tried"
	}
	var sentences []string
	for i, row := range r.Rows {
		if i == 0 || row.N != r.Rows[i-1].N {
			sentences = append(sentences, fmt.Sprintf("At n = %d, 90 %% of the trials first succeed with %s for the "+
				"ℓ₁ norm and with %s for the Frobenius norm; full interpolation takes %d.", row.N,
				fewest(row.N, func(row Recovery) study.Share { return row.L1 }),
				fewest(row.N, func(row Recovery) study.Share { return row.Frobenius }), fullInterpolation(row.N)))
		}
	}
	return strings.Join(sentences, " ")
}

// Page returns the report.
func (r *RecoveryResult) Page() study.Page {
	return study.Page{Title: "Recovering a sparse Hessian", Sections: []study.Section{{
		Paragraphs: []study.Paragraph{
			{Label: setting.Label, Text: "A quadratic model is fitted to values of a quadratic, with the Hessian of " +
				"least ℓ₁ norm or of least Frobenius norm. " + recoveryMeaning},
			{Label: "Finding", Text: r.finding()},
		},
		Tables:  []study.Table{r.table()},
		Figures: r.figures(),
	}}}
}

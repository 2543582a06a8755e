package cli

import (
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/trustwalk/trustwalk/algo/model/sampled"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/audit"
	"github.com/trustwalk/trustwalk/theory/figure"
)

type recovery struct {
	N int `json:"n"`
	// Points counts the iterate too, so that full interpolation has (n+1)(n+2)/2.
	Points    int   `json:"points"`
	L1        share `json:"l1"`
	Frobenius share `json:"frobenius"`
}

const recoveryMeaning = "The share of random quadratics with a tridiagonal Hessian for which the model has that Hessian to a relative 10⁻³, with its " +
	"exact 95 % interval. The points are Gaussian and include the iterate; the most is that of full interpolation."

func planRecovery(c *call, trials int) (func() error, error) {
	for _, p := range experiment.Parameters() {
		if p.Name != "dim" {
			c.refuse("--recovery has problems and models of its own", p.Name)
		}
	}
	dims, seed := []int{10, 20}, c.seed()
	if c.given("dim") {
		dims = []int{int(c.count("dim", 3, experiment.MaxQuadraticDim))}
	}
	d := struct {
		header
		Recovery []recovery `json:"recovery"`
	}{header: headerOf("audit")}
	for _, n := range dims {
		for tenths := 2; tenths <= 10; tenths++ {
			d.Recovery = append(d.Recovery, recovery{N: n, Points: (n + 1) * (n + 2) / 2 * tenths / 10})
		}
	}
	return func() error {
		var group errgroup.Group
		group.SetLimit(c.workers())
		advance := c.progress(int64(2*len(d.Recovery)), "sizes")
		for i := range d.Recovery {
			r := &d.Recovery[i]
			for kind, to := range map[sampled.Kind]*share{sampled.Sparse: &r.L1, sampled.Frobenius: &r.Frobenius} {
				group.Go(func() error {
					tally, err := audit.Recovery(c.ctx, sampled.Fit{Kind: kind, Samples: r.Points - 1}, r.N, trials, seed)
					*to = exactShare(tally.Heads, tally.N())
					advance(1)
					return err
				})
			}
		}
		if err := group.Wait(); err != nil {
			return err
		}
		table, figures := describeRecovery(d.Recovery)
		return publish(c, d, table.Text(c.width())+c.paragraph(recoveryMeaning), func() report.Page {
			return report.Page{Title: "Recovering a sparse Hessian", Sections: []report.Section{{
				Paragraphs: []report.Paragraph{{Text: recoveryMeaning}}, Tables: []report.Table{table}, Figures: figures,
			}}}
		})
	}, c.claimFolder()
}

func describeRecovery(rows []recovery) (table report.Table, figures []figure.Figure) {
	table.Header = []string{"n", "points", "least ℓ₁ norm, %", "least Frobenius norm, %"}
	for i, r := range rows {
		table.Add(fmt.Sprint(r.N), fmt.Sprint(r.Points), percent(r.L1), percent(r.Frobenius))
		if i == 0 || r.N != rows[i-1].N {
			figures = append(figures, figure.Figure{
				Name: fmt.Sprint("recovery-", r.N), Title: fmt.Sprint("Recovering a tridiagonal Hessian at n = ", r.N), Caption: "With exact 95 % intervals.",
				X: figure.Axis{Label: "points"}, Y: figure.Axis{Label: "share recovered"},
				Series: []figure.Series{
					{Label: "least ℓ₁ norm", Kind: figure.Points, Color: 1}, {Label: "least Frobenius norm", Kind: figure.Points, Color: 2},
					figure.Mark("full interpolation", float64((r.N+1)*(r.N+2)/2), 0, 1),
				},
			})
		}
		for j, s := range []share{r.L1, r.Frobenius} {
			figures[len(figures)-1].Series[j].AddRange(float64(r.Points), float64(s.Share), float64(s.Low), float64(s.High))
		}
	}
	return table, figures
}

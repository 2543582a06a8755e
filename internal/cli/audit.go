package cli

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/report"
	"github.com/trustwalk/trustwalk/montecarlo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory/audit"
	"github.com/trustwalk/trustwalk/theory/figure"
)

const auditMeaning = "A model is certified if its errors at the centre and the Lipschitz constants prove the definition, and refuted if a probe of the " +
	"ball breaks it. The 95 % confidence sequence for p runs from the share certified to the share not refuted. It is about the average of P(Sₖ) " +
	"along these runs; the theorems need the least value, which no sample can bound from below."

func auditCommand() command {
	return command{
		use: "audit [FILE.toml]", short: "Measure how often a model is fully linear or fully quadratic",
		long:    report.Wrap("Audit each model of real runs against Definition 3.1 or, with --algorithm 5.1, Definition 5.1. "+auditMeaning, 95),
		example: "  trustwalk audit --problem pendulums --dim 5 --model interpolation --out audited\n  trustwalk audit --recovery --dim 10 --runs 5",
		flags: func(f *flags) {
			base := experiment.Default()
			base.Model, base.Iterations = "interpolation", 100
			f.addSpec(base, except("no-skip"))
			f.add("kappa-eg", kindNumber, "", "κ_eg, for the gradient (default: 2κ_Lg, or 4κ_Lh at second order; at least 1)")
			f.add("kappa-ef", kindNumber, "", "κ_ef, for the value (default: κ_eg)")
			f.add("kappa-eh", kindNumber, "", "κ_eh, for the Hessian (default: κ_eg)")
			f.add("runs", kindCount, "20", "runs, or trials of --recovery")
			f.add("recovery", kindSwitch, "", "instead, show how many points recover a tridiagonal Hessian, at n = 10 and 20 or --dim")
			f.addSeed()
			f.addWorkers()
			f.addOutput("")
		},
		plan: planAudit,
	}
}

type auditDocument struct {
	header
	Quadratic bool    `json:"fully_quadratic"`
	Eg        float64 `json:"kappa_eg"`
	Ef        float64 `json:"kappa_ef"`
	Eh        float64 `json:"kappa_eh,omitempty"`
	Constants string  `json:"constants"`
	Estimated bool    `json:"estimated"`
	audited
	ByKappa   []audited `json:"by_kappa"`
	BySamples []audited `json:"by_samples,omitempty"`
	// Enough is the least number of samples tried from which on p ≥ ½ is shown.
	Enough *float64 `json:"samples_for_half"`
}

type audited struct {
	// At is the multiple of the κ's, the number of samples or the batch.
	At float64 `json:"at"`
	audit.Counts
	interval
}

func auditedAt(at float64, c audit.Counts, alpha float64) audited {
	i := c.Interval(alpha)
	return audited{at, c, interval{number(i.Low), number(i.High)}}
}

func planAudit(c *call) (func() error, error) {
	spec, runs := c.spec(), int(c.count("runs", 1, 1_000_000))
	d := &auditDocument{header: headerOf("audit"), Quadratic: spec.Algorithm == string(algo.Alg51), Eg: c.positive("kappa-eg"), Ef: c.positive("kappa-ef"), Eh: c.positive("kappa-eh")}
	batch := montecarlo.Batch{Seed: c.seed(), Runs: runs, Workers: c.workers()}
	if c.on("recovery") {
		return planRecovery(c, runs)
	}
	if !d.Quadratic {
		c.refuse("it needs --algorithm 5.1", "kappa-eh")
	}
	if c.err != nil {
		return nil, c.err
	}
	spec, constants, estimated, err := spec.Completed()
	if err == nil {
		batch.Setup, err = spec.Setup()
	}
	if err != nil {
		return nil, err
	}
	if d.Estimated = estimated; estimated {
		constants += " A model is certified only as far as the estimates are right."
	}
	usual := 2 * batch.Setup.Constants().Lg
	if d.Quadratic {
		usual = 4 * batch.Setup.Constants().Lh
	}
	if d.Constants, d.Eg = constants, cmp.Or(d.Eg, max(1, usual)); math.IsInf(d.Eg, 1) {
		return nil, errors.New("the problem has no Lipschitz constant to go by; give --kappa-eg")
	}
	if d.Ef = cmp.Or(d.Ef, d.Eg); d.Quadratic {
		d.Eh = cmp.Or(d.Eh, d.Eg)
	}
	return func() error {
		batch.Progress = c.progress(-1, "runs")
		size, err := d.measure(c, spec, batch)
		if err != nil {
			return err
		}
		return d.publish(c, size)
	}, c.claimFolder()
}

// measure fills in the document, and returns the name of what BySamples varies.
func (d *auditDocument) measure(c *call, spec experiment.Spec, batch montecarlo.Batch) (size string, err error) {
	const steps = 8 // on each side of the given κ's, by factors of √2
	var kappas []model.Accuracy
	for i := -steps; i <= steps; i++ {
		t := math.Exp2(float64(i) / 2)
		kappas = append(kappas, model.Accuracy{Ef: t * d.Ef, Eg: t * d.Eg, Eh: t * d.Eh})
	}
	counts, err := audit.Measure(c.ctx, batch, d.Quadratic, kappas...)
	if err != nil {
		return "", err
	}
	for i, k := range kappas {
		d.ByKappa = append(d.ByKappa, auditedAt(k.Eg/d.Eg, counts[i], 0.05))
	}
	d.audited = d.ByKappa[steps]
	resolved, err := spec.Resolved()
	var sizes []float64
	if spec.Uses("samples") {
		for _, factor := range []float64{1, 1.25, 1.5, 2, 3, 4, 8} {
			size, sizes = "samples", append(sizes, min(math.Ceil(factor*float64(resolved.Samples)), experiment.MaxSamples))
		}
	} else if spec.Uses("batch") {
		for i := -6; i <= 6; i += 2 {
			size, sizes = "batch", append(sizes, spec.Batch*math.Exp2(float64(i)))
		}
	}
	parameter, _ := experiment.Lookup(size)
	for _, at := range slices.Compact(sizes) {
		if err = cmp.Or(err, parameter.Set(&spec, fmt.Sprint(at))); err == nil {
			batch.Setup, err = spec.Setup()
		}
		if err == nil {
			counts, err = audit.Measure(c.ctx, batch, d.Quadratic, kappas[steps])
		}
		if err != nil {
			break
		}
		// The answer is picked from among all sizes, so they share the 5 %.
		row := auditedAt(at, counts[0], 0.05/float64(len(sizes)))
		if d.BySamples = append(d.BySamples, row); row.Low < 0.5 {
			d.Enough = nil
		} else if d.Enough == nil {
			d.Enough = &at
		}
	}
	return size, err
}

func auditTable(name string, rows ...audited) report.Table {
	t := report.Table{Header: []string{name, "models", "certified", "undecided", "refuted", "p"}}
	for _, r := range rows {
		t.Add(digits(r.At, 4), fmt.Sprint(r.N()), fmt.Sprint(r.Certified), fmt.Sprint(r.Undecided), fmt.Sprint(r.Refuted), fmt.Sprintf("[%.3f, %.3f]", r.Low, r.High))
	}
	return t
}

func auditFigure(name, label string, rows []audited) figure.Figure {
	low, high := figure.Series{Label: "certified", Kind: figure.Line, Color: 1}, figure.Series{Label: "not refuted", Kind: figure.Line, Color: 2}
	for _, r := range rows {
		certified, possible := float64(r.Certified)/float64(r.N()), 1-float64(r.Refuted)/float64(r.N())
		low.AddRange(r.At, certified, float64(r.Low), certified)
		high.AddRange(r.At, possible, possible, float64(r.High))
	}
	return figure.Figure{
		Name: name, Title: "The share of accurate models", Caption: "p lies between the lines, or in the bands, which are the sampling error.",
		X: figure.Axis{Label: label, Scale: figure.Log}, Y: figure.Axis{Label: "share of models", Min: -0.02, Max: 1.02},
		Series: []figure.Series{low, high, figure.Level("½, which the theorems need", 0.5, rows[0].At, rows[len(rows)-1].At)},
	}
}

func (d *auditDocument) publish(c *call, size string) error {
	answer := fmt.Sprintf("With κ_eg = %.4g and κ_ef = %.4g, the models are fully linear", d.Eg, d.Ef)
	if d.Quadratic {
		answer = fmt.Sprintf("With κ_eh = %.4g, κ_eg = %.4g and κ_ef = %.4g, the models are fully quadratic", d.Eh, d.Eg, d.Ef)
	}
	answer += fmt.Sprintf(" with p in [%.3f, %.3f].", d.Low, d.High)
	section := report.Section{
		Tables:  []report.Table{auditTable("κ times", d.ByKappa[4], d.ByKappa[6], d.audited, d.ByKappa[10], d.ByKappa[12])},
		Figures: []figure.Figure{auditFigure("p-against-kappa", "multiple of the κ's", d.ByKappa)},
	}
	if d.BySamples != nil {
		section.Tables, section.Figures = append(section.Tables, auditTable(size, d.BySamples...)), append(section.Figures, auditFigure("p-against-"+size, size, d.BySamples))
		if d.Enough != nil {
			answer += fmt.Sprintf(" Of the values tried, --%s %g is the least from which p ≥ ½ is shown.", size, *d.Enough)
		} else {
			answer += " No value of --" + size + " tried is shown to give p ≥ ½; try larger κ's or more runs."
		}
	}
	text := ""
	for _, t := range section.Tables {
		text += t.Text(c.width()) + "\n"
	}
	section.Paragraphs = []report.Paragraph{{Text: answer}, {Text: d.Constants}, {Text: auditMeaning}}
	return publish(c, d, text+c.paragraph(answer)+c.paragraph(d.Constants+" "+auditMeaning), func() report.Page {
		return report.Page{Title: "An audit of the models", Sections: []report.Section{section}}
	})
}

// Package sweep runs a grid of experiments. With a [Folder] it saves its work as it goes,
// goes on where it stopped, and can be split into shards for several machines.
//
// The work is cut into pieces that depend on the [Plan] alone, and their summaries are
// counts, or are kept apart. The results are therefore the same whatever the workers, shards or interruptions.
package sweep

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
)

// Limits on the size of a plan.
const (
	MaxCells = 100_000
	MaxRuns  = 1_000_000_000 // in each cell
)

// Alpha is the chance that an interval of a sweep misses: they are 95 % intervals.
const Alpha = 0.05

// Plan is a grid of experiments. All cells use the same seed and run numbers, so that
// differences between them are not due to luck.
type Plan struct {
	Base experiment.Spec `json:"base"`
	// Axes lists the parameters that vary. Later ones vary faster.
	Axes []Axis `json:"axes"`
	// Runs is the number of runs in each cell or, with Precision, the most.
	Runs int64  `json:"runs"`
	Seed uint64 `json:"seed"`
	// Precision, if positive, ends a cell once the interval of its share converged is
	// no wider than this. The intervals are then confidence sequences.
	Precision float64 `json:"precision"`
	// Rare, if not empty, asks for the chance of that ending in place of plain runs. Runs is then the room in all
	// swarms of a cell; see package rare.
	Rare rare.Event `json:"rare,omitempty"`
}

// Axis is a parameter with the values that it takes, as [experiment.Parameter.Text] writes them.
type Axis struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// Cells validates the plan and returns its cells.
func (p Plan) Cells() ([]experiment.Spec, error) {
	return p.checkedCells(func(algo.Setup) error { return nil })
}

// feasibleCells is [Plan.Cells] for a plan that is yet to be begun. It also refuses a horizon that the runs
// cannot reach.
func (p Plan) feasibleCells() ([]experiment.Spec, error) {
	return p.checkedCells(algo.Setup.CheckHorizon)
}

// size returns the number of cells.
func (p Plan) size() int {
	size := 1
	for _, axis := range p.Axes {
		size *= len(axis.Values)
	}
	return size
}

// checkSize validates all that the cut into pieces depends on.
func (p Plan) checkSize() error {
	if p.Runs < 1 || p.Runs > MaxRuns {
		return fmt.Errorf("runs must be from 1 to %d, not %d", MaxRuns, p.Runs)
	}
	if !(p.Precision >= 0 && p.Precision < 1) {
		return fmt.Errorf("precision must be in [0, 1), not %g", p.Precision)
	}
	if err := p.checkRare(); err != nil {
		return err
	}
	size := 1
	for _, axis := range p.Axes {
		if size *= len(axis.Values); size > MaxCells || size == 0 {
			return fmt.Errorf("a grid must have from 1 to %d cells, but with %s it has %d", MaxCells, axis.Name, size)
		}
	}
	return nil
}

// grid returns the cells without building them, so it serves a plan whose parts this program lacks.
func (p Plan) grid() ([]experiment.Spec, error) {
	if err := p.checkSize(); err != nil {
		return nil, err
	}
	cells := []experiment.Spec{p.Base}
	for _, axis := range p.Axes {
		parameter, ok := experiment.Lookup(axis.Name)
		if !ok {
			return nil, fmt.Errorf("unknown parameter %q", axis.Name)
		}
		finer := make([]experiment.Spec, 0, len(cells)*len(axis.Values))
		for _, cell := range cells {
			for _, value := range axis.Values {
				if err := parameter.Set(&cell, value); err != nil {
					return nil, err
				}
				finer = append(finer, cell)
			}
		}
		cells = finer
	}
	return cells, nil
}

func (p Plan) checkedCells(check func(algo.Setup) error) ([]experiment.Spec, error) {
	cells, err := p.grid()
	if err != nil {
		return nil, err
	}
	var builder experiment.Builder
	for _, cell := range cells {
		setup, err := builder.Setup(cell)
		if err == nil && p.Rare != "" {
			err = rare.Check(setup)
		} else if err == nil {
			err = check(setup)
		}
		if err != nil && len(p.Axes) > 0 {
			return nil, fmt.Errorf("%w (in the cell %s)", err, p.Label(cell))
		} else if err != nil {
			return nil, err
		}
	}
	return cells, nil
}

// Label names a cell by its values along the axes.
func (p Plan) Label(cell experiment.Spec) string {
	var parts []string
	for _, axis := range p.Axes {
		parameter, _ := experiment.Lookup(axis.Name)
		parts = append(parts, axis.Name+" = "+parameter.Text(cell))
	}
	return strings.Join(parts, ", ")
}

// settings lists all that defines the plan. It leaves out a parameter at its default, so
// that a plan keeps its identity when a later version adds one.
func (p Plan) settings() []string {
	all := []string{fmt.Sprint("runs ", p.Runs), fmt.Sprint("seed ", p.Seed), fmt.Sprint("precision ", p.Precision)}
	if p.Rare != "" {
		all = append(all, "rare "+string(p.Rare))
	}
	for _, axis := range p.Axes {
		all = append(all, axis.Name+" "+strings.Join(axis.Values, ","))
	}
	if p.Base.Examples != nil { // the examples count, and not the name of their file
		all = append(all, fmt.Sprintf("examples %.8x", sha256.Sum256(fmt.Append(nil, *p.Base.Examples))))
		p.Base.Data, p.Base.Label, p.Base.Ignore = "", "", ""
	}
	p.Base.ModelCommand = cmp.Or(p.Base.ProgramID, p.Base.ModelCommand)
	for _, parameter := range experiment.Parameters() {
		varies := slices.ContainsFunc(p.Axes, func(a Axis) bool { return a.Name == parameter.Name })
		if text := parameter.Text(p.Base); !varies && text != parameter.Text(experiment.Default()) {
			all = append(all, parameter.Name+" "+text)
		}
	}
	return all
}

// id identifies the plan in its pieces.
func (p Plan) id() string {
	text, _ := json.Marshal(p.settings()) // strings always marshal
	return fmt.Sprintf("%x", sha256.Sum256(text))[:16]
}

// differences names the settings in which two plans differ.
func (p Plan) differences(q Plan) string {
	only := func(a, b []string) string {
		a = slices.DeleteFunc(a, func(s string) bool { return slices.Contains(b, s) })
		if len(a) == 0 {
			return "the default"
		}
		return strings.Join(a, "; ")
	}
	return fmt.Sprintf("it has %s, where this one has %s", only(p.settings(), q.settings()), only(q.settings(), p.settings()))
}

package trace

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/algo/model"
	"github.com/trustwalk/trustwalk/internal/sabotage"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/theory"
)

// Request describes one run. The run command and the lab both make theirs from one, so that they agree.
type Request struct {
	Spec experiment.Spec
	Seed uint64
	Run  int
	// Sabotage is the zero value for a sound method.
	Sabotage sabotage.Sabotage
	// Claims are checked along the run. Each has a monitor for the spec's algorithm.
	Claims []theory.Claim
	// Aims are the directions of the first bad models, in degrees anticlockwise from the x axis.
	Aims []float64
}

// Prepared is a run that is ready to be made. As an observer it checks the claims.
type Prepared struct {
	Setup algo.Setup
	// Spec has its defaults and estimates written out.
	Spec experiment.Spec
	// Constants says where those of the claims came from.
	Constants string

	claims    []theory.Claim
	tallies   []*theory.Tally
	estimated bool
}

// Prepare validates the request and builds its setup.
func (r Request) Prepare() (p *Prepared, err error) {
	p = &Prepared{claims: r.Claims}
	spec := r.Spec
	if r.Claims != nil {
		if spec, p.Constants, p.estimated, err = spec.Completed(); err != nil {
			return nil, err
		}
		spec.NoSkip = true
	}
	if p.Spec, err = spec.Resolved(); err != nil {
		return nil, err
	}
	if p.Setup, err = spec.Setup(); err != nil {
		return nil, err
	}
	for _, claim := range r.Claims {
		p.tallies = append(p.tallies, theory.NewTally(claim.Monitor(theory.ConstantsOf(p.Setup))))
	}
	if r.Aims != nil {
		models, controlled := p.Setup.Models.(model.Controlled)
		if !controlled || len(p.Setup.X0) != 2 {
			return nil, errors.New("aims need a problem in two variables, and a model with a coin")
		}
		models.Bad = aimed{r.Aims, models.Bad}
		p.Setup.Models = models
	}
	if r.Sabotage.Apply != nil {
		p.Setup = r.Sabotage.Apply(p.Setup)
		p.Setup.Skip = algo.NoSkip
	}
	return p, nil
}

// Command returns the command line that makes this run.
func (r Request) Command() string {
	var more, ids, aims []string
	for _, claim := range r.Claims {
		ids = append(ids, claim.ID)
	}
	for _, aim := range r.Aims {
		aims = append(aims, fmt.Sprint(aim))
	}
	for _, flag := range [][2]string{{"--aims", strings.Join(aims, ",")}, {"--check", strings.Join(ids, ",")}, {"--sabotage", r.Sabotage.Name}} {
		if flag[1] != "" {
			more = append(more, flag[:]...)
		}
	}
	return Replay(r.Spec.Flags(), r.Seed, r.Run, more...)
}

// Replay returns the command line that repeats one run of the experiment with these flags.
func Replay(flags []string, seed uint64, run int, more ...string) string {
	return shell.Join(slices.Concat([]string{"trustwalk", "run"}, flags, []string{"--seed", strconv.FormatUint(seed, 10), "--run", strconv.Itoa(run)}, more)...)
}

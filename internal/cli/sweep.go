package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/recipe"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
	"github.com/trustwalk/trustwalk/montecarlo/rare"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	sweepstudy "github.com/trustwalk/trustwalk/study/sweep"
)

func sweepCommand() command {
	return command{
		use:   "sweep [FILE.toml]",
		short: "Make many runs over a grid of parameters",
		long: "Make many runs in each cell of a grid. Any number or name may be a list (0.4,0.5), and any\n" +
			"number a range (0.3:0.7:0.05). Flags override an experiment file, whose keys have their names.\n\n" +
			"With --out, work is saved as it goes, and the same command goes on where it stopped.",
		example: "  trustwalk sweep --p 0.4:0.6:0.05 --runs 1000\n" +
			"  trustwalk sweep --p 0.3:0.7:0.1 --gamma-inc 1.5,2,4 --precision 0.2 --iterations 2000 --out phase\n" +
			"  trustwalk sweep --p 0.6,0.75,0.9 --iterations 100 --rare censored",
		flags: func(f *flags) {
			f.addSpec(experiment.Default(), everything)
			f.add("runs", kindCount, "", "runs in each cell (default 1000; with --precision the most, default 1000000; "+
				"with --rare converged 100000, and censored 10000)")
			f.addSeed()
			f.add("precision", kindNumber, "", "end a cell once the 95 % interval of its share converged is this narrow")
			f.add("rare", kindName, "", "estimate the chance of this ending, however small; censored is any run that has "+
				"not converged by the horizon", string(rare.Converged), string(rare.Censored))
			f.addWorkers()
			f.addOutput("")
			f.addBands()
			f.add("shard", kindText, "", "do only part I of N, as 2/8, into --out; merge joins the parts").local = true
			f.addSlurm()
		},
		plan: planSweep,
	}
}

func (fs *flags) addBands() {
	fs.add("bands", kindSwitch, "", "add to the JSON the quantiles over k of δ, the measure, its liminf and lim, and "+
		"W").local = true
}

func parseShard(text string) (sweep.Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, errIndex := input.Count(index)
	n, errCount := input.Count(count)
	if errIndex != nil || errCount != nil || n == 0 {
		return sweep.Shard{}, fmt.Errorf("write it as I/N with I from 1 to N, not %q", text)
	}
	shard := sweep.Shard{Index: int(i), Count: int(n)}
	return shard, shard.Validate()
}

func defaultRuns(plan sweep.Plan) int64 {
	switch {
	case plan.Rare == rare.Converged: // These swarms dwindle early, and need the room to find lucky steps.
		return 100_000
	case plan.Rare == rare.Censored:
		return 10_000
	case plan.Precision > 0:
		return 1_000_000
	}
	return 1000
}

func planSweep(c *call) (func() error, error) {
	plan := sweep.Plan{Runs: c.count("runs", 1, sweep.MaxRuns), Seed: c.seed(), Precision: c.fraction("precision")}
	plan.Rare = rare.Event(c.name("rare"))
	plan.Runs = cmp.Or(plan.Runs, defaultRuns(plan))
	if plan.Rare != "" && c.on("bands") {
		c.refuse("the runs of --rare are steered, so their quantiles would mislead", "bands")
	}
	plan.Base, plan.Axes = c.grid()
	shard := read(c.flags, "shard", parseShard)
	dir := c.path("out")
	request := sweepstudy.Request{Plan: plan, Options: c.options(), Bands: c.on("bands")}
	if !c.on("json") { // A document would pass for that of the whole grid.
		request.Partial = func(r *sweepstudy.Result) {
			c.watch.offer(func() []byte { return []byte(c.columnsText() + r.Text(c.width())) })
		}
	}
	job := c.slurmJob()
	if dir == "" {
		c.refuse("it needs --out for its results", "slurm")
	}
	if c.err != nil {
		return nil, c.err
	}
	if _, err := plan.Cells(); err != nil {
		return nil, err
	}
	if dir == "" {
		c.refuse("it needs --out for its results", "shard")
		return func() error { return c.showSweep(sweepstudy.Run(c.ctx, request)) }, nil
	}
	folder, err := c.createFolder(dir, sweep.Manifest{Version: Version, Plan: plan, Shard: shard, Columns: c.columns})
	if err != nil || job.Shards > 0 {
		return func() error { return c.submit(job, folder) }, err
	}
	request.Folder = folder
	request.Damaged = func(err error) { c.warn(err.Error() + "; doing it again") }
	return func() error {
		result, err := sweepstudy.Run(c.ctx, request)
		err = c.showSweep(result, err)
		if err == nil && shard.Count == 0 {
			err = c.storeSweep(folder, result)
		}
		if err != nil {
			c.warn("the finished work is saved in " + dir + "; the same command goes on from there")
		}
		return err
	}, nil
}

// createFolder opens a sweep's folder for writing, and puts the file that repeats it there.
func (c *call) createFolder(dir string, m sweep.Manifest) (*sweep.Folder, error) {
	if err := c.vacant(dir, "sweep"); err != nil {
		return nil, err
	}
	folder, err := sweep.Create(dir, m)
	if err == nil {
		c.keepLock(folder, folder.Unguarded())
		c.adoptTable(folder)
		err = c.writeRecipe(dir, recipe.OfSweep(folder.Plan))
	}
	if err != nil {
		return nil, workError{err}
	}
	return folder, nil
}

// showSweep shows the results or, after an interruption, the cells that were finished.
func (c *call) showSweep(r *sweepstudy.Result, err error) error {
	if err != nil && (c.on("json") || len(r.Cells) == 0) {
		return err
	}
	for _, cell := range r.Cells {
		if cell.Error > 0 {
			c.warn(fmt.Sprintf("%d runs of cell %d ended in an error; the first: %s", cell.Error, cell.Cell, cell.FirstError))
			break
		}
	}
	return cmp.Or(err, show(c, headed("sweep", r).about(c.columns), c.columnsText()+r.Text(c.width())))
}

// storeSweep writes the files that are made from the pieces.
func (c *call) storeSweep(folder *sweep.Folder, r *sweepstudy.Result) error {
	if folder.Plan.Rare == "" {
		if err := disk.Write(filepath.Join(folder.Dir, runsName), folder.WriteCSV); err != nil {
			return err
		}
	}
	stored := *r
	stored.Cells = nil
	for _, cell := range r.Cells { // the file does not depend on --bands; the figures' data has them
		cell.Bands = nil
		stored.Cells = append(stored.Cells, cell)
	}
	if err := writeJSON(folder.Dir, resultsName, headed("sweep", stored).about(c.columns)); err != nil {
		return err
	}
	return c.draw(folder.Dir, c.withColumns(r.Page()))
}

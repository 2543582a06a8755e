package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"

	"github.com/trustwalk/trustwalk/internal/slurm"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

func (fs *flags) addSlurm() {
	fs.add("slurm", kindCount, "", "submit this many shards as a Slurm job array, and their merge; each gets --workers cores (default 1)").local = true
	fs.add("partition", kindText, "", "Slurm's partition").local = true
	fs.add("time", kindText, "", "Slurm's time limit for each job, as 2:00:00").local = true
	fs.add("account", kindText, "", "Slurm's account").local = true
	fs.add("print-script", kindSwitch, "", "prepare --out and print the script that submits the jobs, in place of running it").local = true
}

func (c *call) slurmJob() slurm.Job {
	if c.on("print-script"); !c.given("slurm") {
		c.refuse("it has no meaning without --slurm", "partition", "time", "account", "print-script")
	} else {
		c.refuse("--slurm makes the shards itself", "shard")
	}
	return slurm.Job{
		Shards: int(c.count("slurm", 1, sweep.MaxShards)), CPUs: cmp.Or(int(c.count("workers", 0, 4096)), 1),
		Partition: c.text("partition"), Time: c.text("time"), Account: c.text("account"),
	}
}

func (c *call) submit(job slurm.Job, folder *sweep.Folder) (err error) {
	document := struct {
		header
		slurm.Submission
		Script string `json:"script,omitempty"`
	}{header: headerOf("sweep")}
	if folder.Finished() == nil && !c.on("print-script") {
		c.warn("nothing to submit: the sweep is finished")
		return c.redraw(folder)
	}
	if job.Program, err = os.Executable(); err != nil {
		return err
	}
	if job.Dir, err = filepath.Abs(folder.Dir); err != nil {
		return err
	}
	if document.Shards, err = job.Prepare(); err != nil {
		return err
	}
	if c.on("print-script") {
		document.Script = job.Script(document.Shards)
		return show(c, document, document.Script)
	}
	if id, err := job.Active(c.ctx); err != nil {
		return err
	} else if id != "" {
		return fmt.Errorf("%w: job %s is still working on %s; wait for it or cancel it", sweep.ErrRefused, id, folder.Dir)
	}
	// The merge may start at once, and needs the folder.
	if err = folder.Close(); err != nil {
		return err
	}
	if document.Submission, err = job.Submit(c.ctx, document.Shards); err != nil {
		return err
	}
	return show(c, document, c.paragraph(fmt.Sprintf("Submitted %d of %d shards (job %s) and their merge (job %s). The results will be in %s. "+
		"If a shard fails, the same command submits what is missing.", len(document.Shards), job.Shards, cmp.Or(document.Array, "none"), document.Merge, folder.Dir)))
}

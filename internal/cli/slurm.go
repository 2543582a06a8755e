package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/trustwalk/trustwalk/internal/slurm"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

func (fs *flags) addSlurm() {
	fs.add("slurm", kindCount, "", "submit up to this many shards as a Slurm job array, and their merge; "+
		"each gets --workers cores (default 1)").local = true
	fs.add("partition", kindText, "", "Slurm's partition").local = true
	fs.add("time", kindText, "", "Slurm's time limit for each job, as 2:00:00").local = true
	fs.add("mem", kindText, "", "Slurm's memory for each job, as 2G").local = true
	fs.add("account", kindText, "", "Slurm's account").local = true
	fs.add("print-script", kindSwitch, "", "prepare --out and print the script that submits the jobs, in place of running it").local = true
}

func (c *call) slurmJob() slurm.Job {
	if c.on("print-script"); !c.given("slurm") {
		c.refuse("it has no meaning without --slurm", "partition", "time", "mem", "account", "print-script")
	} else {
		c.refuse("--slurm makes the shards itself", "shard")
	}
	var timeout string
	if c.given("timeout") {
		timeout = c.text("timeout")
	}
	return slurm.Job{
		Timeout:   timeout,
		Shards:    int(c.count("slurm", 1, sweep.MaxShards)),
		CPUs:      cmp.Or(int(c.count("workers", 0, 4096)), 1),
		Partition: c.text("partition"),
		Time:      c.text("time"),
		Memory:    c.text("mem"),
		Account:   c.text("account"),
	}
}

// fitJob completes a job for the folder, with no more shards than have work and than the cluster can hold.
func (c *call) fitJob(job slurm.Job, folder *sweep.Folder) (slurm.Job, error) {
	var errProgram, errDir error
	job.Program, errProgram = os.Executable()
	job.Dir, errDir = filepath.Abs(folder.Dir)
	job.Limits = slurm.AskLimits(c.ctx)
	if useful := folder.Plan.UsefulShards(); job.Shards > useful {
		c.warn(fmt.Sprintf("this sweep has work for only %d shard(s), so it is not split into %d", useful, job.Shards))
		job.Shards = useful
	}
	if most := job.Limits.MostShards(); job.Shards > most {
		c.warn(fmt.Sprintf("the cluster holds at most %d jobs (MaxJobCount), so there are %d shards and their merge",
			job.Limits.MaxJobCount, most))
		job.Shards = most
	}
	return job, cmp.Or(errProgram, errDir, job.Validate())
}

// refuseActive refuses a folder on which the last submission is still at work.
func (c *call) refuseActive(job slurm.Job) error {
	id, err := job.Active(c.ctx)
	if id != "" {
		return fmt.Errorf("%w: job %s is still working on %s; wait for it or cancel it", sweep.ErrRefused, id, job.Dir)
	}
	return err
}

func (c *call) submit(job slurm.Job, folder *sweep.Folder) error {
	printing := c.on("print-script")
	if !printing && folder.Finished() == nil {
		c.warn("nothing to submit: the sweep is finished")
		return c.redraw(folder)
	}
	job, err := c.fitJob(job, folder)
	if err == nil && !printing {
		err = c.refuseActive(job)
	}
	if err == nil {
		err = job.Gather(c.ctx, folder)
	}
	if err != nil {
		return err
	}
	document := struct {
		header
		slurm.Submission
		Script string `json:"script,omitempty"`
	}{header: headerOf("sweep")}
	document.Columns = c.columns
	if document.Shards, err = job.Prepare(c.ctx, folder); err != nil {
		return err
	}
	if printing {
		document.Script = job.Script(document.Shards)
		return show(c, document, document.Script)
	}
	// The merge may start at once, and needs the folder.
	if err = folder.Close(); err != nil {
		return err
	}
	if document.Submission, err = job.Submit(c.ctx, document.Shards); err != nil {
		return err
	}
	text := fmt.Sprintf("Submitted %d of %d shards (job %s) and their merge (job %s). The results will be in %s. "+
		"If a shard fails, the same command submits what is missing.",
		len(document.Shards), job.Shards, cmp.Or(strings.Join(document.Arrays, ", "), "none"), document.Merge, folder.Dir)
	return show(c, document, c.columnsText()+c.paragraph(text))
}

// Package slurm submits the shards of a sweep as a job array, with a merge that waits for them.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// Job is a sweep on a cluster. What the user gave reaches sbatch as arguments, never as the
// text of a script.
type Job struct {
	Program string // the absolute path of trustwalk, which the nodes must be able to run
	Dir     string // the absolute path of the sweep's folder, with its experiment.toml
	Shards  int
	// CPUs is the number of cores of each task.
	CPUs                     int
	Partition, Time, Account string
}

// Submission is what was handed to Slurm.
type Submission struct {
	Shards []int  `json:"shards"`
	Array  string `json:"array_job,omitempty"`
	Merge  string `json:"merge_job,omitempty"`
}

func (j Job) shardDir(index string) string { return fmt.Sprintf("shards/%s-of-%d", index, j.Shards) }

func (j Job) ledger() string { return filepath.Join(j.Dir, "logs", "jobs") }

// Prepare makes the folder for the logs, and returns the shards that are not finished.
func (j Job) Prepare() ([]int, error) {
	missing := []int{}
	for i := 1; i <= j.Shards; i++ {
		if f, err := sweep.Open(filepath.Join(j.Dir, j.shardDir(strconv.Itoa(i)))); err != nil || f.Finished() != nil {
			missing = append(missing, i)
		}
	}
	return missing, os.MkdirAll(filepath.Dir(j.ledger()), 0o777)
}

func (j Job) sbatch(name, log, script string, more ...string) []string {
	args := append([]string{"sbatch", "--parsable", "--job-name=trustwalk-" + name, "--chdir=" + j.Dir, "--output=logs/" + log}, more...)
	for _, option := range [][2]string{{"partition", j.Partition}, {"time", j.Time}, {"account", j.Account}} {
		if option[1] != "" {
			args = append(args, "--"+option[0]+"="+option[1])
		}
	}
	return append(args, "--wrap=exec "+shell.Join(j.Program)+" "+script)
}

func (j Job) array(shards []int) []string {
	var spans []string
	for i := 0; i < len(shards); i++ {
		first := shards[i]
		for i+1 < len(shards) && shards[i+1] == shards[i]+1 {
			i++
		}
		spans = append(spans, strings.TrimSuffix(fmt.Sprint(first, "-", shards[i]), fmt.Sprint("-", first)))
	}
	const index = "${SLURM_ARRAY_TASK_ID}"
	return j.sbatch("shard", "shard-%a.log",
		fmt.Sprintf("sweep experiment.toml --shard %s/%d --workers %d --out %s", index, j.Shards, j.CPUs, j.shardDir(index)),
		"--array="+strings.Join(spans, ","), fmt.Sprint("--cpus-per-task=", j.CPUs))
}

// merge is cancelled if a shard fails; without the last option it would wait for ever.
func (j Job) merge() []string {
	return j.sbatch("merge", "merge.log", "merge "+j.shardDir("*")+" --out .", "--kill-on-invalid-dep=yes")
}

// Script returns a shell script that does what Submit does.
func (j Job) Script(shards []int) string {
	text, merge := "#!/bin/sh\nset -e\n", shell.Join(j.merge()...)
	if len(shards) > 0 {
		text += "array=$(" + shell.Join(j.array(shards)...) + ")\n"
		merge += ` --dependency="afterok:${array%%;*}"`
	}
	return text + merge + "\n"
}

var jobID = regexp.MustCompile(`^\d+`)

// Submit hands over the given shards, if any, and the merge.
func (j Job) Submit(ctx context.Context, shards []int) (s Submission, err error) {
	submit := func(args ...string) (string, error) {
		answer, err := run(ctx, args...)
		if err != nil {
			return "", err
		}
		if !jobID.MatchString(answer) {
			return "", fmt.Errorf("sbatch answered %q, which is not a job number", answer)
		}
		return jobID.FindString(answer), nil
	}
	s.Shards = shards
	merge := j.merge()
	if len(shards) > 0 {
		if s.Array, err = submit(j.array(shards)...); err != nil {
			return s, err
		}
		merge = append(merge, "--dependency=afterok:"+s.Array)
	}
	s.Merge, err = submit(merge...)
	return s, cmp.Or(err, os.WriteFile(j.ledger(), []byte(s.Array+" "+s.Merge+"\n"), 0o666))
}

// Active returns a job of the last submission that is still queued or running, if there is one.
func (j Job) Active(ctx context.Context) (string, error) {
	ledger, err := os.ReadFile(j.ledger())
	if err != nil {
		return "", nil //nolint:nilerr // nothing has been submitted
	}
	queue, err := run(ctx, "squeue", "--noheader", "--format=%F")
	for _, id := range strings.Fields(string(ledger)) {
		if slices.Contains(strings.Fields(queue), id) {
			return id, nil
		}
	}
	return "", err
}

func run(ctx context.Context, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %s", args[0], cmp.Or(strings.TrimSpace(stderr.String()), err.Error()))
	}
	return strings.TrimSpace(string(out)), nil
}

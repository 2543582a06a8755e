// Package slurm submits the shards of a sweep as job arrays, with a merge that waits for them.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
)

// Job is a sweep on a cluster. What the user gave reaches sbatch as arguments, never as the
// text of a script.
type Job struct {
	// Timeout, if not empty, is the value of each shard's --timeout.
	Timeout string
	Program string // the absolute path of trustwalk, which the nodes must be able to run
	Dir     string // the absolute path of the sweep's folder, with its experiment.toml
	Shards  int
	// CPUs is the number of cores of each task.
	CPUs                             int
	Partition, Time, Account, Memory string
	Limits                           Limits
}

// Submission is what was handed to Slurm.
type Submission struct {
	Shards []int `json:"shards"`
	// Arrays has several jobs if the shards do not fit into one. Array is the first.
	Array  string   `json:"array_job,omitempty"`
	Arrays []string `json:"array_jobs,omitempty"`
	Merge  string   `json:"merge_job,omitempty"`
}

// Validate reports whether the cluster can take the job.
func (j Job) Validate() error {
	if j.Limits.longestArray() == 0 {
		return fmt.Errorf("%w: this cluster takes no job arrays (MaxArraySize = %d); submit a job for each --shard I/N",
			sweep.ErrRefused, j.Limits.MaxArraySize)
	}
	return nil
}

// ledger names the file with the jobs of the last submission.
func (j Job) ledger() string { return filepath.Join(j.Dir, "logs", "jobs") }

func (j Job) sbatch(name, log, script string, more ...string) []string {
	args := append([]string{"sbatch", "--parsable", "--job-name=trustwalk-" + name, "--chdir=" + j.Dir, "--output=logs/" + log}, more...)
	options := [][2]string{{"partition", j.Partition}, {"time", j.Time}, {"account", j.Account}, {"mem", j.Memory}}
	for _, option := range options {
		if option[1] != "" {
			args = append(args, "--"+option[0]+"="+option[1])
		}
	}
	return append(args, "--wrap=exec "+shell.Join(j.Program)+" "+script)
}

// arrays returns the calls of sbatch for shards in rising order. The cluster bounds the index of a task, so
// each further array counts from 1 again, and its tasks add an offset.
func (j Job) arrays(shards []int) [][]string {
	var calls [][]string
	length := j.Limits.longestArray()
	for len(shards) > 0 {
		offset := (shards[0] - 1) / length * length
		var tasks []int
		for len(shards) > 0 && shards[0] <= offset+length {
			tasks = append(tasks, shards[0]-offset)
			shards = shards[1:]
		}
		calls = append(calls, j.array(tasks, offset))
	}
	return calls
}

func (j Job) array(tasks []int, offset int) []string {
	index, log := "${SLURM_ARRAY_TASK_ID}", "shard-%a.log"
	if offset > 0 {
		index = fmt.Sprintf("$((%d+%s))", offset, index)
		log = fmt.Sprintf("shard-%d+%%a.log", offset)
	}
	script := fmt.Sprintf("sweep experiment.toml --shard %s/%d --workers %d --out %s",
		index, j.Shards, j.CPUs, j.shardDir(index))
	if j.Timeout != "" {
		script += " " + shell.Join("--timeout", j.Timeout)
	}
	return j.sbatch("shard", log, script, "--array="+spans(tasks), fmt.Sprint("--cpus-per-task=", j.CPUs))
}

// spans writes rising numbers as sbatch takes them: 1-3,5.
func spans(numbers []int) string {
	var all []string
	for i := 0; i < len(numbers); i++ {
		first := numbers[i]
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		span := strconv.Itoa(first)
		if numbers[i] > first {
			span += "-" + strconv.Itoa(numbers[i])
		}
		all = append(all, span)
	}
	return strings.Join(all, ",")
}

// merge is cancelled if a shard fails; without the last option it would wait for ever.
func (j Job) merge() []string {
	return j.sbatch("merge", "merge.log", "merge "+j.shardDir("*")+" --out .", "--kill-on-invalid-dep=yes")
}

// Script returns a shell script that does what Submit does.
func (j Job) Script(shards []int) string {
	text, merge := "#!/bin/sh\nset -e\n", shell.Join(j.merge()...)
	if len(shards) > 0 {
		text += "after=afterok\n"
		merge += ` --dependency="$after"`
	}
	for _, call := range j.arrays(shards) {
		text += "array=$(" + shell.Join(call...) + ")\n" + `after="$after:${array%%;*}"` + "\n"
	}
	return text + merge + "\n"
}

var jobID = regexp.MustCompile(`^\d+`)

// Submit hands over the given shards, if any, and the merge.
func (j Job) Submit(ctx context.Context, shards []int) (Submission, error) {
	s := Submission{Shards: shards}
	for _, call := range j.arrays(shards) {
		id, err := j.submit(ctx, call, s.Arrays)
		if err != nil {
			return s, err
		}
		s.Arrays = append(s.Arrays, id)
	}
	merge := j.merge()
	if len(s.Arrays) > 0 {
		s.Array = s.Arrays[0]
		merge = append(merge, "--dependency=afterok:"+strings.Join(s.Arrays, ":"))
	}
	var err error
	s.Merge, err = j.submit(ctx, merge, s.Arrays)
	return s, err
}

// submit makes one call of sbatch, and writes its job into the ledger after the earlier ones.
func (j Job) submit(ctx context.Context, call, earlier []string) (string, error) {
	answer, err := run(ctx, call...)
	id := jobID.FindString(answer)
	if err == nil && id == "" {
		err = fmt.Errorf("sbatch answered %q, which is not a job number", answer)
	}
	if err != nil && len(earlier) > 0 {
		return "", fmt.Errorf("%w; job %s was submitted before that, and once it has ended the same command submits the rest",
			err, strings.Join(earlier, ", "))
	}
	if err != nil {
		return "", err
	}
	return id, disk.Write(j.ledger(), func(w io.Writer) error {
		_, err := fmt.Fprintln(w, strings.Join(slices.Concat(earlier, []string{id}), " "))
		return err
	})
}

// Active returns a job of the last submission that is still queued or running, if there is one.
func (j Job) Active(ctx context.Context) (string, error) {
	ledger, err := os.ReadFile(j.ledger())
	if err != nil {
		return "", nil //nolint:nilerr // nothing has been submitted
	}
	// Without --all, squeue leaves out the jobs in hidden partitions.
	queue, err := run(ctx, "squeue", "--all", "--noheader", "--format=%F")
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
	cmd.WaitDelay = 200 * time.Millisecond // A site's wrapper may leave a child that holds the pipes.
	// The user's own filters for squeue could hide a job.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "SQUEUE_") })
	out, err := cmd.Output()
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return "", fmt.Errorf("%s failed: %s", args[0], cmp.Or(strings.TrimSpace(stderr.String()), err.Error()))
	}
	return strings.TrimSpace(string(out)), nil
}

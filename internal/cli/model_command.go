package cli

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/trustwalk/trustwalk/algo/problem/external"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

func (fs *flags) addModelTimeout() {
	fs.add("timeout", kindText, "60s", "the time limit for each model of --model-command, as 30s or 5m").local = true
}

// implyModel makes a program the model, in place of the command's default.
func (c *call) implyModel() {
	if c.given("model-command") && !c.given("model") {
		c.get("model").text = ""
	}
}

// attachProgram gives the spec the program of --model-command. Nothing else lets a spec start one, so a spec that
// comes from a stored folder or from the lab cannot.
func (c *call) attachProgram(spec *experiment.Spec) {
	if spec.ModelCommand == "" {
		if c.get("model-command") != nil {
			c.refuse("it has no meaning without --model-command", "timeout")
		}
		return
	}
	argv := c.program("model-command")
	limit := read(c.flags, "timeout", parseDuration)
	if c.err != nil {
		return
	}
	argv, identity, err := locateProgram(argv)
	c.check("model-command", err)
	if err != nil {
		return
	}
	models, err := external.NewModels(c.ctx, argv, c.workers(), limit)
	c.check("model-command", err)
	if err != nil {
		return
	}
	c.watch.allowProgram()
	c.closers = append(c.closers, models)
	spec.Program = models
	spec.ProgramID = identity
	spec.ModelCommand = shell.Join(argv...)
	c.get("model-command").text = spec.ModelCommand
}

// locateProgram returns the command with the whole path of each file that it names, so that a stored experiment
// and a job of Slurm find them from any folder. Its identity has a checksum in place of the folder of each script:
// shards from several machines then make a whole, and the runs of an edited script do not join those of the old.
func locateProgram(argv []string) (located []string, identity string, err error) {
	_, err = exec.LookPath(argv[0])
	if err != nil && filepath.Base(argv[0]) == argv[0] && isFile(argv[0]) {
		err = fmt.Errorf("%w; for the file in this folder, write ./%s", err, argv[0])
	}
	if err != nil {
		return nil, "", fmt.Errorf("cannot start the program: %w", err)
	}
	located = slices.Clone(argv)
	words := slices.Clone(argv)
	for i, word := range argv {
		if !isFile(word) || i == 0 && filepath.Base(word) == word {
			continue
		}
		located[i], err = filepath.Abs(word)
		if err != nil {
			return nil, "", err
		}
		words[i] = located[i]
		if !isCode(i, word) {
			continue
		}
		_, checksums, err := identifyProgram(located[i:i+1], ".")
		if err != nil {
			return nil, "", err
		}
		if len(checksums) > 0 {
			words[i] = fmt.Sprintf("%s@%.16s", filepath.Base(word), checksums[0])
		}
	}
	return located, shell.Join(words...), nil
}

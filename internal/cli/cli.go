// Package cli is the command line: it turns flags and files into the request of a study, and prints and
// stores the answer. Each command has a file of its own.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/trustwalk/trustwalk/algo"
	"github.com/trustwalk/trustwalk/internal/disk"
	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/shell"
	"github.com/trustwalk/trustwalk/montecarlo/sweep"
	"github.com/trustwalk/trustwalk/study"
)

// Version is that of the product.
const Version = study.Version

// The exit statuses.
const (
	exitViolated    = 1
	exitBadInput    = 2
	exitFailed      = 3
	exitInterrupted = 130
)

// workError marks an error that came after the input was accepted.
type workError struct{ error }

func (e workError) Unwrap() error { return e.error }

// Main runs the program and returns its exit status. The caller must exit with it.
func Main() int {
	var w watch
	return w.over(func(ctx context.Context) int { return execute(ctx, &w, os.Args[1:], os.Stdout, os.Stderr) })
}

// Run is [Main] with its surroundings given. It handles no signals.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	return execute(ctx, &watch{}, args, stdout, stderr)
}

func execute(ctx context.Context, w *watch, args []string, stdout, stderr io.Writer) int {
	root := newRoot(w)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	status := exitBadInput
	switch {
	case ctx.Err() != nil:
		err, status = errInterrupted, exitInterrupted
	case errors.Is(err, study.ErrViolated):
		status = exitViolated
	case errors.Is(err, sweep.ErrRefused), errors.Is(err, disk.ErrBusy), errors.Is(err, algo.ErrHorizon):
	case errors.As(err, &workError{}):
		status = exitFailed
	}
	fmt.Fprintln(stderr, shell.Program+":", err)
	return status
}

// command is one subcommand. plan reads and checks the input, and returns the work.
type command struct {
	use, short, long, example string
	// ownArguments is set if the arguments are not an experiment file.
	ownArguments bool
	// arguments lists the words that the shell may complete them to.
	arguments []string
	flags     func(*flags)
	plan      func(*call) (work func() error, err error)
}

func commands() []command {
	return []command{
		verifyCommand(),
		falsifyCommand(),
		runCommand(),
		sweepCommand(),
		thresholdCommand(),
		conjectureCommand(),
		auditCommand(),
		compareCommand(),
		minimizeCommand(),
		labCommand(),
		mergeCommand(),
		reportCommand(),
		listCommand(),
		explainCommand(),
	}
}

func newRoot(w *watch) *cobra.Command {
	root := &cobra.Command{
		Use:     shell.Program,
		Version: Version,
		Long: "trustwalk runs trust-region methods whose models are accurate only with probability p,\n" +
			"thousands of times, and holds the outcome against the theory of Bandeira, Scheinberg\nand Vicente.\n\n" +
			"Exit status: 0 fine, 1 a claim was violated, 2 bad input, 3 the work failed, 130 interrupted.",
		Example:      "  " + shell.Command("verify", "--preset", "quick"),
		SilenceUsage: true, SilenceErrors: true,
	}
	root.SetGlobalNormalizationFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName { return pflag.NormalizedName(input.Key(name)) })
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		var unknown *pflag.NotExistError
		if errors.As(err, &unknown) && unknown.GetSpecifiedShortnames() == "" {
			var names []string
			cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
			err = fmt.Errorf("%w%s", err, input.Suggest("--"+unknown.GetSpecifiedName(), names))
		}
		return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
	})
	for _, c := range commands() {
		root.AddCommand(c.cobra(w))
	}
	return root
}

func (c command) cobra(w *watch) *cobra.Command {
	c.example = strings.ReplaceAll(c.example, "  trustwalk ", "  "+shell.Command()+" ")
	cmd := &cobra.Command{Use: c.use, Short: c.short, Long: c.long, Example: c.example, ValidArgs: c.arguments, Args: cobra.ArbitraryArgs}
	cmd.Flags().SortFlags = false
	f := &flags{cmd: cmd}
	c.flags(f)
	cmd.SetUsageFunc(f.printUsage)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		call := &call{
			flags:  f,
			ctx:    cmd.Context(),
			watch:  w,
			args:   args,
			stdout: cmd.OutOrStdout(),
			stderr: cmd.ErrOrStderr(),
		}
		if !c.ownArguments {
			if err := f.load(args); err != nil {
				return err
			}
		}
		defer call.close()
		work, err := c.plan(call)
		var refused study.SettingError
		if errors.As(err, &refused) && f.get(refused.Name) != nil {
			f.check(refused.Name, refused.Err)
		}
		if f.err != nil { // a value that could not be read comes before what it led to
			return f.err
		} else if err != nil {
			return err
		}
		err = work()
		if err == nil {
			err = call.unprinted
		}
		if err != nil {
			return workError{err}
		}
		return nil
	}
	return cmd
}

package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/trustwalk/trustwalk/montecarlo/experiment"
)

// The headings under which --help lists the flags that are no parameter of an experiment.
const (
	commonHeading = "Common flags"
	localHeading  = "Where and how to work"
)

// fewFlags is the number of flags up to which one list is easier to read than several.
const fewFlags = 16

// heading returns the one under which --help lists a flag.
func (f *flag) heading() string {
	p, isParameter := experiment.Lookup(f.name)
	switch {
	case isParameter && !p.Common:
		return p.Group.Title()
	case f.local && f.name != "out" && f.name != "json":
		return localHeading
	}
	return commonHeading
}

// printUsage is the part of --help that follows the description. It lists the flags by group, the common ones first.
func (fs *flags) printUsage(cmd *cobra.Command) error {
	headings := []string{commonHeading}
	groups := map[string]*pflag.FlagSet{}
	cmd.Flags().VisitAll(func(added *pflag.Flag) {
		heading := commonHeading
		if len(fs.all) > fewFlags {
			heading = localHeading // This is where --help itself goes.
			if f := fs.get(added.Name); f != nil {
				heading = f.heading()
			}
		}
		if groups[heading] == nil {
			groups[heading] = &pflag.FlagSet{}
			if heading != commonHeading && heading != localHeading {
				headings = append(headings, heading)
			}
		}
		groups[heading].AddFlag(added)
	})

	width, _ := terminalWidth(cmd.OutOrStdout())
	var b strings.Builder
	fmt.Fprintf(&b, "Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
	for _, heading := range append(headings, localHeading) {
		group := groups[heading]
		if len(groups) == 1 {
			heading = "Flags"
		}
		if group != nil {
			fmt.Fprintf(&b, "\n%s:\n%s", heading, group.FlagUsagesWrapped(min(width, 120)))
		}
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), b.String())
	return err
}

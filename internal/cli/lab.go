package cli

import (
	"fmt"
	"net"
	"strconv"

	"github.com/trustwalk/trustwalk/internal/input"
	"github.com/trustwalk/trustwalk/internal/lab"
)

func labCommand() command {
	return command{
		use: "lab [FILE.toml]", short: "Serve the interactive page for teaching",
		long: "Serve a page on which to watch one run, drag p across ½ and play the adversary. It needs no\n" +
			"network. Open the address that is printed, and end the server with Ctrl-C.",
		example: "  trustwalk lab --port 8350",
		flags: func(f *flags) {
			f.add("host", kindText, "127.0.0.1", "the address to listen on; 0.0.0.0 lets in anyone who can reach this machine")
			f.add("port", kindCount, "8350", "the port; 0 takes any free one")
			f.addJSON()
		},
		plan: planLab,
	}
}

func planLab(c *call) (func() error, error) {
	host, port := input.Trim(c.text("host")), c.count("port", 0, 65535)
	if c.on("json"); host == "" {
		c.refuse("it is empty", "host")
	}
	if c.err != nil {
		return nil, c.err
	}
	listener, err := (&net.ListenConfig{}).Listen(c.ctx, "tcp", net.JoinHostPort(host, strconv.FormatInt(port, 10)))
	if err != nil {
		return nil, fmt.Errorf("%w; choose another --port or --host", err)
	}
	server := lab.New(listener, host)
	return func() error {
		d := struct {
			header
			URL string `json:"url"`
		}{headerOf("lab"), server.URL()}
		if !server.Private() {
			c.warn("anyone who can reach this machine can use the lab, at the machine's name or address")
		}
		if err := show(c, d, "The lab is at "+d.URL+"\nEnd it with Ctrl-C.\n"); err != nil {
			return err
		}
		return server.Serve(c.ctx)
	}, nil
}

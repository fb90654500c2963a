package org.activestim.fiji.commands;

import org.activestim.fiji.bridge.Host;
import org.activestim.fiji.explore.Explorer;
import org.activestim.fiji.view.Windows;
import org.scijava.command.Command;
import org.scijava.plugin.Plugin;

/** Opens the explorer. */
@Plugin(
        type = Command.class,
        name = "explore",
        label = "Explore",
        description = "Open a fit in one window, to see who drives whom.")
public final class ExploreCommand extends SceneOperation {
    @Override
    protected void execute(Host host) {
        Windows.requireScreen("The explorer");
        Explorer.open(scene(host));
    }
}

package org.activestim.mm;

import java.util.Objects;
import javax.swing.SwingUtilities;
import org.activestim.mm.window.ControlWindow;
import org.jspecify.annotations.Nullable;
import org.micromanager.MenuPlugin;
import org.micromanager.Studio;
import org.scijava.plugin.Plugin;

/** Plugins > ActiveStim. */
@Plugin(type = MenuPlugin.class)
public final class ActiveStimPlugin implements MenuPlugin {
    private @Nullable Studio studio;
    private @Nullable ControlWindow window;

    /** Studio is not ready yet, so nothing may be asked of it here. */
    @Override
    public void setContext(Studio context) {
        studio = context;
    }

    @Override
    public void onPluginSelected() {
        SwingUtilities.invokeLater(() -> {
            if (window == null) {
                window = new ControlWindow(Objects.requireNonNull(studio));
            }
            window.show();
        });
    }

    @Override
    public String getSubMenu() {
        return "";
    }

    @Override
    public String getName() {
        return "ActiveStim";
    }

    @Override
    public String getHelpText() {
        return "Maps causal connectivity by holographic stimulation, choosing each group of cells as it goes.";
    }

    @Override
    public String getVersion() {
        return Objects.toString(getClass().getPackage().getImplementationVersion(), "unpackaged");
    }

    @Override
    public String getCopyright() {
        return "The ActiveStim authors, BSD-2-Clause";
    }
}

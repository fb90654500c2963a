package org.activestim.tests;

import ij.io.PluginClassLoader;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import org.scijava.plugin.DefaultPluginFinder;
import org.scijava.plugin.PluginInfo;

/**
 * Loads the plugins of the working folder as Micro-Manager 2.0.0 does: the Studio through ImageJ's class loader, and
 * below that each jar of mmplugins by itself.
 */
public final class MicroManagerLoading {
    private MicroManagerLoading() {}

    public static void main(String[] arguments) throws Exception {
        ClassLoader studio = new PluginClassLoader(new File("plugins").getAbsolutePath());
        for (File jar : new File("mmplugins").listFiles()) {
            ClassLoader loader = new URLClassLoader(new URL[] {jar.toURI().toURL()}, studio);
            List<PluginInfo<?>> found = new ArrayList<>();
            new DefaultPluginFinder(loader).findPlugins(found);
            for (PluginInfo<?> info : found) {
                if (info.getClassName().startsWith("org.activestim.")) {
                    Object plugin = info.createInstance();
                    System.out.println(info.getPluginType().getSimpleName() + " "
                            + plugin.getClass().getMethod("getName").invoke(plugin) + " computes with "
                            + loader.loadClass("org.activestim.linalg.Algebra")
                                    .getMethod("backEnd")
                                    .invoke(null));
                }
            }
        }
    }
}

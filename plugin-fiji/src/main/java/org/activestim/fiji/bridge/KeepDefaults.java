package org.activestim.fiji.bridge;

import org.scijava.Priority;
import org.scijava.module.Module;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;

/**
 * Leaves the keys that a script did not give at their defaults. SciJava would fill them with the values of an earlier
 * run, or with the lower bound, so that the same script could give different results.
 */
@Plugin(type = PreprocessorPlugin.class, priority = Priority.EXTREMELY_HIGH)
public final class KeepDefaults extends AbstractPreprocessorPlugin {
    @Override
    public void process(Module module) {
        if (module.getDelegateObject() instanceof Operation) {
            module.getInfo().inputs().forEach(input -> module.resolveInput(input.getName()));
        }
    }
}

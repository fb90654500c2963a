package org.activestim.fiji.bridge;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.activestim.task.Internal;

/** The heading under which forms show this advanced key, and those declared after it in its class. */
@Internal
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface KeyGroup {
    String value();
}

package org.activestim.mm.window;

import java.awt.Component;
import java.util.HashSet;
import java.util.Set;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JTable;
import javax.swing.JTextField;

/** Greys out controls. Each stays grey until every reason for it has been lifted. */
final class Locks {
    private static final Object EXEMPT = new Object();

    private final Set<String> reasons = new HashSet<>();

    private Locks() {}

    /** For a control that only changes the view, and so works during a job too. */
    static <C extends JComponent> C exempt(C control) {
        control.putClientProperty(EXEMPT, true);
        return control;
    }

    /** Applies to every control inside {@code root}. */
    static void set(Component root, String reason, boolean locked) {
        if (root instanceof JComponent && ((JComponent) root).getClientProperty(EXEMPT) != null) {
            return;
        }
        if (root instanceof AbstractButton
                || root instanceof JComboBox
                || root instanceof JTextField
                || root instanceof JTable) {
            Set<String> reasons = of((JComponent) root).reasons;
            if (locked) {
                reasons.add(reason);
            } else {
                reasons.remove(reason);
            }
            root.setEnabled(reasons.isEmpty());
        } else if (root instanceof JComponent) {
            for (Component child : ((JComponent) root).getComponents()) {
                set(child, reason, locked);
            }
        }
    }

    private static Locks of(JComponent control) {
        if (control.getClientProperty(Locks.class) == null) {
            control.putClientProperty(Locks.class, new Locks());
        }
        return (Locks) control.getClientProperty(Locks.class);
    }
}

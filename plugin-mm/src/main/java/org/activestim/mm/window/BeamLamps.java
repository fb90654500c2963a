package org.activestim.mm.window;

import static org.activestim.loop.support.Checks.plain;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GridLayout;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import org.activestim.mm.session.Beam;
import org.activestim.report.Numbers;

/** Armed, gate and power, each in words and in colour. */
final class BeamLamps {
    private static final Color DARK = new Color(0xE2E6E2);
    private static final Color READY = new Color(0xFFC233);
    private static final Color LIT = new Color(0xC80000);
    private static final Color UNSURE = Color.WHITE;

    private final JPanel panel = new JPanel(new GridLayout(3, 1, 0, 2));
    private final JLabel armed = lamp("armed", "Whether ActiveStim has leave to give light");
    private final JLabel gate =
            lamp("gate lamp", "As the gate last read. Many device adapters only repeat their last order");
    private final JLabel power =
            lamp("power lamp", "The whole beam, by the calibration and the power control's reading");

    BeamLamps() {
        panel.setPreferredSize(new Dimension(230, 88));
        show(false, Beam.UNKNOWN, false);
    }

    JComponent panel() {
        return panel;
    }

    void show(boolean isArmed, Beam beam, boolean practice) {
        set(
                armed,
                (practice ? "Virtual laser " : "Laser ") + (isArmed ? "ARMED" : "not armed"),
                isArmed ? READY : DARK);
        if (beam.gate == Beam.Gate.UNKNOWN) {
            set(gate, "Gate unknown", UNSURE);
        } else {
            set(
                    gate,
                    beam.gate == Beam.Gate.OPEN ? "Gate OPEN" : "Gate closed",
                    beam.gate == Beam.Gate.OPEN ? LIT : DARK);
        }
        Color raised = beam.gate == Beam.Gate.OPEN ? LIT : READY;
        if (beam.isDown) {
            set(power, "Power down", DARK);
        } else if (!Double.isNaN(beam.milliwatts)) {
            set(power, "Power " + Numbers.brief(beam.milliwatts) + " mW", raised);
        } else if (!Double.isNaN(beam.setting)) {
            set(power, "Power set to " + plain(beam.setting), beam.gate == Beam.Gate.OPEN ? LIT : UNSURE);
        } else {
            set(power, "Power unknown", UNSURE);
        }
    }

    private static void set(JLabel lamp, String words, Color colour) {
        lamp.setText(words);
        lamp.setBackground(colour);
        lamp.setForeground(colour.equals(LIT) ? Color.WHITE : Color.BLACK);
    }

    private JLabel lamp(String name, String help) {
        JLabel lamp = new JLabel("", JLabel.CENTER);
        lamp.setName(name);
        lamp.setToolTipText(help);
        lamp.setOpaque(true);
        lamp.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 15));
        lamp.setBorder(BorderFactory.createLineBorder(Color.GRAY));
        panel.add(lamp);
        return lamp;
    }
}

package org.activestim.fiji.view;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Cursor;
import java.awt.Font;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import javax.swing.AbstractButton;
import javax.swing.BorderFactory;
import javax.swing.Box;
import javax.swing.BoxLayout;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextArea;
import javax.swing.plaf.basic.BasicButtonUI;
import javax.swing.text.DefaultCaret;
import org.activestim.figure.Colours;
import org.activestim.task.Internal;

/** The look of our forms and of the workbench. Colours are all set, so that a dark theme cannot hide the text. */
@Internal
public final class Style {
    public static final Color INK = new Color(Colours.INK);
    public static final Color QUIET = new Color(Colours.QUIET);
    public static final Color RULE = new Color(0xd8dbdf);
    public static final Color ACCENT = new Color(0x1f5f9f);
    public static final Color PALE = new Color(0xf5f6f8);
    public static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
    public static final Font SMALL = TEXT.deriveFont(12f);
    public static final Font BOLD = TEXT.deriveFont(Font.BOLD);

    private Style() {}

    public static JLabel label(String text, Font font, Color colour) {
        JLabel label = new JLabel(text) {
            @Override
            protected void paintComponent(Graphics screen) {
                super.paintComponent(smooth(screen));
            }
        };
        label.putClientProperty("html.disable", true);
        label.setFont(font);
        label.setForeground(colour);
        return label;
    }

    public static JLabel heading(String text) {
        return label(text, BOLD.deriveFont(17f), INK);
    }

    /** Text that wraps, and can be copied. */
    public static JTextArea paragraph(String text, Font font, Color colour) {
        JTextArea paragraph = new JTextArea() {
            @Override
            protected void paintComponent(Graphics screen) {
                super.paintComponent(smooth(screen));
            }
        };
        ((DefaultCaret) paragraph.getCaret())
                .setUpdatePolicy(DefaultCaret.NEVER_UPDATE); // or its pane would scroll to it
        paragraph.setText(text);
        paragraph.setFont(font);
        paragraph.setForeground(colour);
        paragraph.setLineWrap(true);
        paragraph.setWrapStyleWord(true);
        paragraph.setEditable(false);
        paragraph.setOpaque(false);
        paragraph.setBorder(BorderFactory.createEmptyBorder());
        return paragraph;
    }

    public static JTextArea paragraph(String text) {
        return paragraph(text, TEXT, INK);
    }

    public static JButton button(String text, Runnable action) {
        return flat(text, Color.WHITE, INK, action);
    }

    /** For the one thing that the user will most likely do next. */
    public static JButton mainButton(String text, Runnable action) {
        JButton button = flat(text, ACCENT, Color.WHITE, action);
        button.setFont(BOLD);
        return button;
    }

    public static JButton link(String text, Runnable action) {
        JButton link = flat(text, Color.WHITE, ACCENT, action);
        link.setContentAreaFilled(false);
        link.setFont(SMALL);
        link.setBorder(BorderFactory.createEmptyBorder(2, 0, 2, 4));
        return link;
    }

    /** Side by side, from the left. */
    public static JPanel row(Component... parts) {
        JPanel row = new JPanel();
        row.setLayout(new BoxLayout(row, BoxLayout.X_AXIS));
        row.setOpaque(false);
        for (Component part : parts) {
            if (row.getComponentCount() > 0) {
                row.add(Box.createHorizontalStrut(8));
            }
            row.add(part);
        }
        return row;
    }

    /** White, with a {@link BorderLayout}. */
    public static JPanel sheet() {
        JPanel sheet = new JPanel(new BorderLayout());
        sheet.setBackground(Color.WHITE);
        return sheet;
    }

    public static Graphics2D smooth(Graphics screen) {
        Graphics2D pen = (Graphics2D) screen;
        pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        pen.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        return pen;
    }

    private static JButton flat(String text, Color fill, Color ink, Runnable action) {
        JButton button = new JButton(text);
        button.setUI(new FlatButton());
        button.setFont(TEXT);
        button.setBackground(fill);
        button.setForeground(ink);
        button.setOpaque(false);
        button.setRolloverEnabled(true);
        button.setRequestFocusEnabled(false);
        button.setBorder(BorderFactory.createEmptyBorder(6, 14, 6, 14));
        button.setCursor(Cursor.getPredefinedCursor(Cursor.HAND_CURSOR));
        button.addActionListener(click -> action.run());
        return button;
    }

    private static final class FlatButton extends BasicButtonUI {
        private static final int CORNER_POINTS = 8;

        @Override
        public void paint(Graphics screen, JComponent part) {
            AbstractButton button = (AbstractButton) part;
            Graphics2D pen = smooth(screen);
            if (button.isContentAreaFilled()) {
                pen.setColor(button.isEnabled() ? button.getBackground() : PALE);
                pen.fillRoundRect(0, 0, part.getWidth() - 1, part.getHeight() - 1, CORNER_POINTS, CORNER_POINTS);
            }
            boolean marked = button.isEnabled()
                    && (button.hasFocus() || button.getModel().isRollover());
            if (button.isContentAreaFilled() || button.hasFocus()) {
                pen.setColor(marked ? ACCENT : new Color(Colours.RULE));
                pen.drawRoundRect(0, 0, part.getWidth() - 1, part.getHeight() - 1, CORNER_POINTS, CORNER_POINTS);
            }
            super.paint(pen, part);
        }

        @Override
        protected void paintText(Graphics pen, AbstractButton button, Rectangle place, String text) {
            pen.setColor(button.isEnabled() ? button.getForeground() : new Color(0xa0a5ab));
            pen.drawString(text, place.x, place.y + pen.getFontMetrics().getAscent());
        }
    }
}

package org.activestim.fiji.imagej;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics;
import javax.swing.BorderFactory;
import javax.swing.JTextField;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;
import org.activestim.figure.Colours;
import org.activestim.fiji.view.Style;

/** A text field that says, while it is empty, what will be used instead. */
final class HintedText extends JTextField {
    private static final long serialVersionUID = 1L;

    private final String hint;

    HintedText(String hint, int columns, Runnable onEdit) {
        super(columns);
        this.hint = hint;
        setBackground(Color.WHITE);
        setForeground(Style.INK);
        setCaretColor(Style.INK);
        setBorder(BorderFactory.createCompoundBorder(
                BorderFactory.createLineBorder(new Color(Colours.RULE)), BorderFactory.createEmptyBorder(3, 4, 3, 4)));
        getDocument().addDocumentListener(new DocumentListener() {
            @Override
            public void insertUpdate(DocumentEvent event) {
                onEdit.run();
            }

            @Override
            public void removeUpdate(DocumentEvent event) {
                onEdit.run();
            }

            @Override
            public void changedUpdate(DocumentEvent event) {}
        });
    }

    @Override
    protected void paintComponent(Graphics screen) {
        super.paintComponent(Style.smooth(screen));
        if (getText().isEmpty()) {
            screen.setColor(Style.QUIET);
            screen.setFont(getFont().deriveFont(Font.ITALIC));
            screen.drawString(hint, getInsets().left, getBaseline(getWidth(), getHeight()));
        }
    }
}

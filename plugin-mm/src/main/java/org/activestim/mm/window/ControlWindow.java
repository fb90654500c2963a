package org.activestim.mm.window;

import com.google.common.eventbus.Subscribe;
import java.awt.Dialog;
import java.awt.Dimension;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import javax.swing.JFrame;
import javax.swing.WindowConstants;
import org.activestim.mm.devices.Core;
import org.micromanager.Studio;
import org.micromanager.events.ShutdownCommencingEvent;

/** The plugin's window. Closing it closes the gate. */
public final class ControlWindow {
    private final JFrame frame = new JFrame("ActiveStim");
    private final ControlPanel controls;

    /** On the Swing thread. */
    public ControlWindow(Studio studio) {
        controls = new ControlPanel(studio, Core.of(studio.core()));
        frame.setContentPane(controls.panel());
        frame.setDefaultCloseOperation(WindowConstants.DISPOSE_ON_CLOSE);
        // No dialog of Micro-Manager or ImageJ may come between the user and Stop.
        frame.setModalExclusionType(Dialog.ModalExclusionType.APPLICATION_EXCLUDE);
        frame.addWindowListener(new WindowAdapter() {
            /** Comes whether the user or another program closed it. */
            @Override
            public void windowClosed(WindowEvent closed) {
                controls.leave();
            }
        });
        Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
        frame.setSize(Math.min(1240, screen.width), Math.min(720, screen.height));
        frame.setMinimumSize(new Dimension(Math.min(1060, screen.width), Math.min(640, screen.height)));
        frame.setLocationRelativeTo(null);
        studio.events().registerForEvents(this);
    }

    public void show() {
        controls.reconnect();
        frame.setVisible(true);
        frame.setState(JFrame.NORMAL);
        frame.toFront();
    }

    /** ImageJ can outlive the core, and this window must not. A job that holds the microscope hears this itself. */
    @Subscribe
    public void onShutdown(ShutdownCommencingEvent event) {
        controls.remember();
        if (event.isCanceled()) {
            return;
        }
        if (controls.release()) {
            frame.dispose();
        } else {
            event.cancelShutdown();
        }
    }
}

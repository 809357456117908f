package io.liverecord.internal.scan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.liverecord.internal.Mistakes;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;

/** Fails a WAR whose web.xml leaves out our jar. It would deploy, and have no socket. CDI sees the jar in any case. */
@Dependent
public class FragmentCheck {
    private static final Pattern METADATA_COMPLETE = Pattern.compile("<web-app[^>]*metadata-complete\\s*=\\s*[\"']true");

    void check(@Observes @Initialized(ApplicationScoped.class) ServletContext context) throws IOException {
        // The other WARs of an EAR do not have this class.
        if (context.getClassLoader().getResource(FragmentCheck.class.getName().replace('.', '/') + ".class") == null) {
            return;
        } else if (isMetadataComplete(context)) {
            throw new Mistakes.Found("LiveRecord cannot start: with metadata-complete=\"true\" in web.xml, the server ignores"
                    + " the listeners of liverecord-web. Remove it. An <absolute-ordering> also limits what is scanned.");
        } else if (!ScannedClasses.hasRun(context)) {
            throw new Mistakes.Found("LiveRecord cannot start: web.xml keeps the server from starting liverecord-web. Add"
                    + " <name>liverecord_cdi</name><name>liverecord_ejb</name><name>liverecord_web</name> to its"
                    + " <absolute-ordering>.");
        }
    }

    private static boolean isMetadataComplete(ServletContext context) throws IOException {
        try (InputStream file = context.getResourceAsStream("/WEB-INF/web.xml")) {
            String xml = file == null ? "" : new String(file.readAllBytes(), ISO_8859_1);
            return METADATA_COMPLETE.matcher(xml.replaceAll("(?s)<!--.*?-->", "")).find();
        }
    }
}

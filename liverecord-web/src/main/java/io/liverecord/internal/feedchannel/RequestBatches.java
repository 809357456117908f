package io.liverecord.internal.feedchannel;

import io.liverecord.internal.capture.FeedBatch;
import io.liverecord.internal.capture.Journal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Deployment;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import java.util.EnumSet;

/** Makes each HTTP request a batch, where the application asks for that. */
@WebListener
public class RequestBatches implements ServletContextListener {
    @Inject
    private Deployment deployment;

    @Inject
    private Instance<Journal> journal;

    @Override
    public void contextInitialized(ServletContextEvent event) {
        if (!deployment.settings().text(Setting.FEEDS_BATCH).equals("request")) {
            return;
        }
        Filter filter = (request, response, chain) -> {
            FeedBatch batch = FeedBatch.open(end -> journal.get().addApart(end));
            try (batch) {
                chain.doFilter(request, response);
            }
        };
        FilterRegistration.Dynamic registration =
                event.getServletContext().addFilter(getClass().getName(), filter);
        registration.setAsyncSupported(true);
        registration.addMappingForUrlPatterns(EnumSet.of(DispatcherType.REQUEST, DispatcherType.ASYNC), false, "/*");
    }
}

package io.liverecord.it.extra.tenants;

import io.liverecord.LiveRecordPublisher;
import io.liverecord.RecordRenderer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;

@Path("tenants")
@ApplicationScoped
public class TenantResource {
    @PersistenceContext
    EntityManager manager;

    @Inject
    LiveRecordPublisher publisher;

    @Inject
    RecordRenderer renderer;

    @POST
    @Path("projects/{name}")
    @Transactional
    public void addProject(@PathParam("name") String name) {
        manager.setProperty("eclipselink.tenant-id", TenantFilter.TENANT.get());
        Project project = new Project();
        project.name = name;
        manager.persist(project);
    }

    @GET
    @Path("projects/{id}")
    public String render(@PathParam("id") long id) {
        Project project = new Project();
        project.id = id;
        return renderer.render(project).orElse("null");
    }

    @POST
    @Path("countries/{code}/{name}")
    @Transactional
    public void nameCountry(@PathParam("code") String code, @PathParam("name") String name) {
        Country country = new Country();
        country.code = code;
        country.name = name;
        manager.merge(country);
    }

    @POST
    @Path("disconnect/{name}")
    public void disconnect(@PathParam("name") String name) {
        publisher.disconnect(name);
    }

    @POST
    @Path("disconnect/{name}/everywhere")
    public void disconnectEverywhere(@PathParam("name") String name) {
        publisher.disconnect(name, null);
    }
}

<%@ page contentType="text/html; charset=UTF-8" session="false" %>
<%@ taglib prefix="live" uri="io.liverecord" %>
<section data-live-record-destroy-from="${live:destroyFrom(signs.current)}">
  <h2 data-live-record-update-from="${live:updateFrom(signs.current, 'text')}"></h2>
  <p data-live-record-update-from='${live:updateFrom(signs.current, "lit")}'></p>
</section>

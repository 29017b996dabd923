/* Built from js/ by `npm run build`. Do not edit. */
var Y=globalThis,ee=t=>t,O=Y.trustedTypes,te=O?O.createPolicy("lit-html",{createHTML:t=>t}):void 0,G="$lit$",_=`lit$${Math.random().toFixed(9).slice(2)}$`,J="?"+_,ke=`<${J}>`,T=document,N=()=>T.createComment(""),B=t=>t===null||typeof t!="object"&&typeof t!="function",K=Array.isArray,ae=t=>K(t)||typeof t?.[Symbol.iterator]=="function",W=`[ 	
\f\r]`,S=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,se=/-->/g,ie=/>/g,y=RegExp(`>|${W}(?:([^\\s"'>=/]+)(${W}*=${W}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),ne=/'/g,re=/"/g,le=/^(?:script|style|textarea|title)$/i,Q=t=>(e,...s)=>({_$litType$:t,strings:e,values:s}),u=Q(1),qe=Q(2),Fe=Q(3),m=Symbol.for("lit-noChange"),l=Symbol.for("lit-nothing"),oe=new WeakMap,x=T.createTreeWalker(T,129);function ce(t,e){if(!K(t)||!t.hasOwnProperty("raw"))throw Error("invalid template strings array");return te!==void 0?te.createHTML(e):e}var pe=(t,e)=>{let s=t.length-1,i=[],n,r=e===2?"<svg>":e===3?"<math>":"",o=S;for(let h=0;h<s;h++){let a=t[h],$,c,p=-1,d=0;for(;d<a.length&&(o.lastIndex=d,c=o.exec(a),c!==null);)d=o.lastIndex,o===S?c[1]==="!--"?o=se:c[1]!==void 0?o=ie:c[2]!==void 0?(le.test(c[2])&&(n=RegExp("</"+c[2],"g")),o=y):c[3]!==void 0&&(o=y):o===y?c[0]===">"?(o=n??S,p=-1):c[1]===void 0?p=-2:(p=o.lastIndex-c[2].length,$=c[1],o=c[3]===void 0?y:c[3]==='"'?re:ne):o===re||o===ne?o=y:o===se||o===ie?o=S:(o=y,n=void 0);let v=o===y&&t[h+1].startsWith("/>")?" ":"";r+=o===S?a+ke:p>=0?(i.push($),a.slice(0,p)+G+a.slice(p)+_+v):a+_+(p===-2?h:v)}return[ce(t,r+(t[s]||"<?>")+(e===2?"</svg>":e===3?"</math>":"")),i]},R=class t{constructor({strings:e,_$litType$:s},i){let n;this.parts=[];let r=0,o=0,h=e.length-1,a=this.parts,[$,c]=pe(e,s);if(this.el=t.createElement($,i),x.currentNode=this.el.content,s===2||s===3){let p=this.el.content.firstChild;p.replaceWith(...p.childNodes)}for(;(n=x.nextNode())!==null&&a.length<h;){if(n.nodeType===1){if(n.hasAttributes())for(let p of n.getAttributeNames())if(p.endsWith(G)){let d=c[o++],v=n.getAttribute(p).split(_),A=/([.?@])?(.*)/.exec(d);a.push({type:1,index:r,name:A[2],strings:v,ctor:A[1]==="."?U:A[1]==="?"?D:A[1]==="@"?V:k}),n.removeAttribute(p)}else p.startsWith(_)&&(a.push({type:6,index:r}),n.removeAttribute(p));if(le.test(n.tagName)){let p=n.textContent.split(_),d=p.length-1;if(d>0){n.textContent=O?O.emptyScript:"";for(let v=0;v<d;v++)n.append(p[v],N()),x.nextNode(),a.push({type:2,index:++r});n.append(p[d],N())}}}else if(n.nodeType===8)if(n.data===J)a.push({type:2,index:r});else{let p=-1;for(;(p=n.data.indexOf(_,p+1))!==-1;)a.push({type:7,index:r}),p+=_.length-1}r++}}static createElement(e,s){let i=T.createElement("template");return i.innerHTML=e,i}};function w(t,e,s=t,i){if(e===m)return e;let n=i!==void 0?s._$Co?.[i]:s._$Cl,r=B(e)?void 0:e._$litDirective$;return n?.constructor!==r&&(n?._$AO?.(!1),r===void 0?n=void 0:(n=new r(t),n._$AT(t,s,i)),i!==void 0?(s._$Co??=[])[i]=n:s._$Cl=n),n!==void 0&&(e=w(t,n._$AS(t,e.values),n,i)),e}var L=class{constructor(e,s){this._$AV=[],this._$AN=void 0,this._$AD=e,this._$AM=s}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(e){let{el:{content:s},parts:i}=this._$AD,n=(e?.creationScope??T).importNode(s,!0);x.currentNode=n;let r=x.nextNode(),o=0,h=0,a=i[0];for(;a!==void 0;){if(o===a.index){let $;a.type===2?$=new H(r,r.nextSibling,this,e):a.type===1?$=new a.ctor(r,a.name,a.strings,this,e):a.type===6&&($=new j(r,this,e)),this._$AV.push($),a=i[++h]}o!==a?.index&&(r=x.nextNode(),o++)}return x.currentNode=T,n}p(e){let s=0;for(let i of this._$AV)i!==void 0&&(i.strings!==void 0?(i._$AI(e,i,s),s+=i.strings.length-2):i._$AI(e[s])),s++}},H=class t{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(e,s,i,n){this.type=2,this._$AH=l,this._$AN=void 0,this._$AA=e,this._$AB=s,this._$AM=i,this.options=n,this._$Cv=n?.isConnected??!0}get parentNode(){let e=this._$AA.parentNode,s=this._$AM;return s!==void 0&&e?.nodeType===11&&(e=s.parentNode),e}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(e,s=this){e=w(this,e,s),B(e)?e===l||e==null||e===""?(this._$AH!==l&&this._$AR(),this._$AH=l):e!==this._$AH&&e!==m&&this._(e):e._$litType$!==void 0?this.$(e):e.nodeType!==void 0?this.T(e):ae(e)?this.k(e):this._(e)}O(e){return this._$AA.parentNode.insertBefore(e,this._$AB)}T(e){this._$AH!==e&&(this._$AR(),this._$AH=this.O(e))}_(e){this._$AH!==l&&B(this._$AH)?this._$AA.nextSibling.data=e:this.T(T.createTextNode(e)),this._$AH=e}$(e){let{values:s,_$litType$:i}=e,n=typeof i=="number"?this._$AC(e):(i.el===void 0&&(i.el=R.createElement(ce(i.h,i.h[0]),this.options)),i);if(this._$AH?._$AD===n)this._$AH.p(s);else{let r=new L(n,this),o=r.u(this.options);r.p(s),this.T(o),this._$AH=r}}_$AC(e){let s=oe.get(e.strings);return s===void 0&&oe.set(e.strings,s=new R(e)),s}k(e){K(this._$AH)||(this._$AH=[],this._$AR());let s=this._$AH,i,n=0;for(let r of e)n===s.length?s.push(i=new t(this.O(N()),this.O(N()),this,this.options)):i=s[n],i._$AI(r),n++;n<s.length&&(this._$AR(i&&i._$AB.nextSibling,n),s.length=n)}_$AR(e=this._$AA.nextSibling,s){for(this._$AP?.(!1,!0,s);e!==this._$AB;){let i=ee(e).nextSibling;ee(e).remove(),e=i}}setConnected(e){this._$AM===void 0&&(this._$Cv=e,this._$AP?.(e))}},k=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(e,s,i,n,r){this.type=1,this._$AH=l,this._$AN=void 0,this.element=e,this.name=s,this._$AM=n,this.options=r,i.length>2||i[0]!==""||i[1]!==""?(this._$AH=Array(i.length-1).fill(new String),this.strings=i):this._$AH=l}_$AI(e,s=this,i,n){let r=this.strings,o=!1;if(r===void 0)e=w(this,e,s,0),o=!B(e)||e!==this._$AH&&e!==m,o&&(this._$AH=e);else{let h=e,a,$;for(e=r[0],a=0;a<r.length-1;a++)$=w(this,h[i+a],s,a),$===m&&($=this._$AH[a]),o||=!B($)||$!==this._$AH[a],$===l?e=l:e!==l&&(e+=($??"")+r[a+1]),this._$AH[a]=$}o&&!n&&this.j(e)}j(e){e===l?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,e??"")}},U=class extends k{constructor(){super(...arguments),this.type=3}j(e){this.element[this.name]=e===l?void 0:e}},D=class extends k{constructor(){super(...arguments),this.type=4}j(e){this.element.toggleAttribute(this.name,!!e&&e!==l)}},V=class extends k{constructor(e,s,i,n,r){super(e,s,i,n,r),this.type=5}_$AI(e,s=this){if((e=w(this,e,s,0)??l)===m)return;let i=this._$AH,n=e===l&&i!==l||e.capture!==i.capture||e.once!==i.once||e.passive!==i.passive,r=e!==l&&(i===l||n);n&&this.element.removeEventListener(this.name,this,i),r&&this.element.addEventListener(this.name,this,e),this._$AH=e}handleEvent(e){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,e):this._$AH.handleEvent(e)}},j=class{constructor(e,s,i){this.element=e,this.type=6,this._$AN=void 0,this._$AM=s,this.options=i}get _$AU(){return this._$AM._$AU}_$AI(e){w(this,e)}},ue={M:G,P:_,A:J,C:1,L:pe,R:L,D:ae,V:w,I:H,H:k,N:D,U:V,B:U,F:j},Ee=Y.litHtmlPolyfillSupport;Ee?.(R,H),(Y.litHtmlVersions??=[]).push("3.3.3");var he=(t,e,s)=>{let i=s?.renderBefore??e,n=i._$litPart$;if(n===void 0){let r=s?.renderBefore??null;i._$litPart$=n=new H(e.insertBefore(N(),r),r,void 0,s??{})}return n._$AI(t),n};var E={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},$e=t=>(...e)=>({_$litDirective$:t,values:e}),z=class{constructor(e){}get _$AU(){return this._$AM._$AU}_$AT(e,s,i){this._$Ct=e,this._$AM=s,this._$Ci=i}_$AS(e,s){return this.update(e,s)}update(e,s){return this.render(...s)}};var{I:Je}=ue;var de=t=>t.strings===void 0;var Me={},ve=(t,e=Me)=>t._$AH=e;var C=$e(class extends z{constructor(t){if(super(t),t.type!==E.PROPERTY&&t.type!==E.ATTRIBUTE&&t.type!==E.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!de(t))throw Error("`live` bindings can only contain a single expression")}render(t){return t}update(t,[e]){if(e===m||e===l)return e;let s=t.element,i=t.name;if(t.type===E.PROPERTY){if(e===s[i])return m}else if(t.type===E.BOOLEAN_ATTRIBUTE){if(!!e===s.hasAttribute(i))return m}else if(t.type===E.ATTRIBUTE&&s.getAttribute(i)===e+"")return m;return ve(t),e}});function He({view:t,after:e},{model:s,el:i,send:n},r=""){let o=["props","backdrop","help"].map(d=>r+d),h=new Map,a=!1;function $(){a=!1;let[d,v,A]=o.map(q=>s.get(q));if(!Object.keys(d).length)return;let I={props:d,backdrop:v,help:A,send:n,el:i,local:h,redraw:c};he(t(I),i),e?.(I)}function c(){a||queueMicrotask($),a=!0}i.addEventListener("focusin",d=>{g(d).dataset.lmSuppressShortcuts="true"});for(let d of o)s.on(`change:${d}`,c);let p=new ResizeObserver(c);return e&&p.observe(i),$(),()=>p.disconnect()}function me(t,e){return{render({model:s,el:i}){return He({view:t,after:e},{model:s,el:i,send:(r,o={})=>s.send({intent:r,...o})})}}}function g(t){return t.target}function Z(t){return`${(100*t).toFixed(2)}%`}function f(t,e,{off:s=!1,primary:i=!1,hint:n}={}){return u`<button class="sv-button ${i?"sv-primary":""}" type="button"
    title=${n??l} aria-disabled=${s} @click=${()=>s||e()}>${t}</button>`}function b(t,e,s,i,{hint:n,name:r}={}){return u`<label class="sv-field" title=${n??l}>${t}
    <select aria-label=${r??t} @change=${o=>i(g(o).value)}>
      ${e.map(o=>u`<option value=${o.value} .selected=${C(o.value===s)}>${o.label}</option>`)}
    </select></label>`}function fe({name:t,value:e,hint:s,list:i},n){let r=o=>n(g(o).value);return u`<input class="sv-text" type="text" spellcheck="false" autocomplete="off"
    aria-label=${t} placeholder=${s??l} list=${i??l} .value=${e}
    @change=${r} @keydown=${o=>o.key==="Enter"&&r(o)}>`}function M(t,e,s){return u`<div class="sv-heading">
    <span class="sv-title" role="heading" aria-level="3">${t}</span>
    <div class="sv-controls">${s}</div>
    ${Ce(t,e)}
  </div>`}function Ce(t,e){let s=i=>i.currentTarget.removeAttribute("open");return u`<details class="sv-help" @focusout=${s}
    @keydown=${i=>i.key==="Escape"&&s(i)}>
    <summary aria-label="Explain: ${t}" title="What is this?">?</summary><p>${e}</p>
  </details>`}async function Se(t,{el:e,local:s,redraw:i}){try{await navigator.clipboard.writeText(t),s.set("copied",[t,"Copied."])}catch{getSelection()?.selectAllChildren(e.querySelector(".sv-code")),s.set("copied",[t,"The code is selected: press Ctrl+C or \u2318C."])}i()}function Ae(t,e,s,i){let[n,r]=i.local.get("copied")??[];return u`<div class="sv-row sv-file">
      ${f(e,()=>Se(t,i))}
      <span role="status">${n===t?r:""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${s}>${t}</pre>`}var Ne="Rules are made from the ticked columns. Use only what was known when follow-up began: a column recorded later, such as the cause of death, gives the outcome away.";function Be({name:t,kind:e,ticked:s,usable:i,reason:n},r){let o=h=>r("tick_features",{names:[t],on:g(h).checked});return u`<label class=${n?"sv-wide":l} title=${t}>
    <input type="checkbox" aria-label=${t} aria-description=${n||e}
      .checked=${C(s)} ?disabled=${!i} @change=${o}>
    <span class="sv-name">${t}</span><span class="sv-muted">${n||e}</span>
  </label>`}function _e({listed:t,unlisted:e,ticked:s,total:i},n,r){let o=c=>()=>r("tick_features",{on:c}),a=u`${fe({name:"Filter features",value:n,hint:"filter"},c=>r("filter_features",{text:c}))}
    ${f("All",o(!0))}${f("None",o(!1))}${f("As proposed",o(null))}`,$=e?`${e.toLocaleString("en")} more: filter by name to see them.`:"";return u`${M(`Features: ${s.toLocaleString("en")} of ${i.toLocaleString("en")}`,Ne,a)}
    <div class="sv-features" role="group" aria-label="Features">
      ${t.map(c=>Be(c,r))}
      <span class="sv-wide sv-muted">${t.length?$:"No name matches the filter."}</span>
    </div>`}var Re="Each subject needs a time and an event status. The time is how long they were followed. The status says whether that ended in the event, such as death or relapse. Any value that is not ticked means censored: free of the event when last seen.",Pe=[{value:"time",label:"a length of time"},{value:"dates",label:"two dates"}],Ie=[{value:"null",label:"as the dates show"},{value:"true",label:"day first"},{value:"false",label:"month first"}];function P(t,e){let s=t.map(i=>({value:i,label:i}));return e?[{value:"",label:e},...s]:s}function Oe({endpoints:t,endpoint:e},s){if(t.length<2)return l;let i=t.map((n,r)=>({value:String(r),label:n}));return e===null&&i.unshift({value:"",label:"your own"}),b("Endpoint",i,String(e??""),n=>s("use_endpoint",{place:Number(n)}))}function Le({columns:t,timeColumns:e,dateColumns:s,dayfirst:i,gaps:n},r){let o="start"in t,h=o?s:e,a=(p,d,v)=>{let A=t[d][v]??"",I=v?P(h.filter(F=>F!==t[d][0]),"leave the row out"):P(h,A?void 0:"choose\u2026"),q=t[d].slice(0,v);return b(p,I,A,F=>r("set_columns",{role:d,names:[...q,F]}))},$=p=>r("use_dates",{on:p==="dates"}),c=p=>r("set_dayfirst",{dayfirst:JSON.parse(p)});return u`
    ${s.length>1?b("Follow-up",Pe,o?"dates":"time",$):l}
    ${o?[a("From","start",0),a("To","end",0)]:a("Time","time",0)}
    ${n?a("Where empty",o?"end":"time",1):l}
    ${o?b("Date order",Ie,String(i),c):l}`}function Ue({values:t,guessed:e},s){return t.length?u`<div class="sv-field sv-values" role="group" aria-label="Values that mean the event">
      Event is
      <div>${t.map(({label:i,count:n,ticked:r})=>u`<label>
          <input type="checkbox" aria-label=${i} .checked=${C(r)}
            @change=${o=>s("tick_event",{label:i,on:g(o).checked})}>
          <span>${i}</span><span class="sv-muted">(${n} ${r?"with the event":"censored"})</span>
        </label>`)}</div>
    </div>
    ${e?u`<div class="sv-notice sv-caution">The data does not say which value is the event. Check the tick.</div>`:l}`:l}function ge(t,e){let s=P(t.eventColumns,t.event?void 0:"choose\u2026");return u`${M("Outcome",Re)}
    <div class="sv-questions">
      ${Oe(t,e)}${Le(t,e)}
      ${b("Event column",s,t.event,i=>e("set_event",{name:i}))}
      ${Ue(t,e)}
    </div>`}var De=t=>t.querySelector(".sv-path input").value;function be({examples:t,path:e},s,i,{send:n,el:r}){let o=()=>n("open_file",{path:De(r).replace(/^[\s"]+|[\s"]+$/g,"")});return u`<div class="sv-row sv-path">
      <label class="sv-field"><span class="sv-subtitle">Open a file</span>
        <input class="sv-text" spellcheck="false" autocomplete="off" .value=${e}
          placeholder="path of a CSV, Excel, Parquet, Stata or SAS file"
          @keydown=${h=>h.key==="Enter"&&o()}></label>
      ${f("Open",o)}
      <span class="sv-muted" role="status">${i||"or pick an example:"}</span>
    </div>
    <div class="sv-examples ${s===void 0?"":"sv-brief"}" role="group" aria-label="Examples">
      ${t.map(({name:h,about:a})=>u`<button type="button" title=${a} aria-pressed=${h===s}
            @click=${()=>n("open_example",{name:h})}><b>${h}</b><span>${a}</span></button>`)}
    </div>`}var ye="Everyone's survival",xe="The share of subjects still free of the event as time passes, with its 95% band. If it falls much faster or slower than you expect, the wrong value may be ticked as the event.",X=(t,e)=>t.flatMap((s,i)=>[`${s},${1-(e[i-1]??1)}`,`${s},${1-e[i]}`]),Te=(t,e,s)=>u`<span class="sv-tick sv-tick-${t}" style="--sv-at: ${Z(e)}">${s}</span>`;function we(t){if(!t)return u`${M(ye,xe)}<p class="sv-muted">It appears once the outcome can be read.</p>`;let{summary:e,alerts:s,axis:i,ticks:n,times:r,survival:o,lower:h,upper:a}=t,$=[...X(r,a),...X(r,h).reverse()];return u`${M(ye,xe)}
    <div class="sv-scatter">
      <span class="sv-axis-title sv-axis-y">event-free</span>
      <div class="sv-plot"><div class="sv-track">
        <svg class="sv-preview" viewBox="0 0 1 1" preserveAspectRatio="none" role="img"
          aria-label="Kaplan-Meier curve of all subjects">
          <polygon points=${$.join(" ")} /><polyline points=${X(r,o).join(" ")} />
        </svg>
        ${n.map(([c,p])=>Te("x",c,p))}
        ${[0,.5,1].map(c=>Te("y",c,`${100*c}%`))}
      </div></div>
      <span class="sv-axis-title sv-axis-x">${i}</span>
    </div>
    <p role="status">${e}</p>
    ${s.map(c=>u`<p class="sv-muted">${c}</p>`)}`}function Ve({title:t,shape:e,sheet:s,sheets:i,problem:n},{props:{editing:r,busy:o},send:h}){let a=$=>h("open_sheet",{sheet:$});return u`<div class="sv-row">
    ${f(r?"Start":"Change set-up",()=>h(r?"start":"edit"),{primary:r,off:!!n,hint:n||void 0})}
    <span class="sv-subtitle sv-source">${t}</span><span class="sv-muted">${e}</span>
    ${r&&s!==null?b("Sheet",P(i),s,a):l}
    <span class="sv-summary" role="status">${o}</span>
  </div>`}function je(t,e){let{props:s,send:i}=e;return u`${t.problem?u`<div class="sv-notice sv-caution" role="alert">${t.problem}</div>`:l}
    <div class="sv-grid">
      <div>${ge(t.outcome,i)}</div>
      <div>${we(t.preview)}</div>
      ${t.features.total?u`<div class="sv-wide">${_e(t.features,s.filter,i)}</div>`:l}
    </div>
    ${t.call?u`<div class="sv-call">${Ae(t.call,"Copy as call","The equivalent call",e)}</div>`:l}`}function ze(t){let{editing:e,form:s,error:i,busy:n,picker:r}=t.props;return u`<div class="sv-setup" role="group" aria-label="Set-up" aria-busy=${!!n}>
    ${e&&r?be(r,s?.title,s?"":n,t):l}
    ${i?u`<div class="sv-notice sv-error" role="alert">${i}</div>`:l}
    ${s?Ve(s,t):l}
    ${e&&s?je(s,t):l}
  </div>`}var It=me(ze);export{It as default};
/*! Bundled license information:

lit-html/lit-html.js:
lit-html/directive.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/

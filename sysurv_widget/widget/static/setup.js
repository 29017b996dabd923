/* Built from js/ by `npm run build`. Do not edit. */
var Q=globalThis,oe=t=>t,I=Q.trustedTypes,ie=I?I.createPolicy("lit-html",{createHTML:t=>t}):void 0,Z="$lit$",b=`lit$${Math.random().toFixed(9).slice(2)}$`,K="?"+b,Re=`<${K}>`,k=document,R=()=>k.createComment(""),j=t=>t===null||typeof t!="object"&&typeof t!="function",X=Array.isArray,ue=t=>X(t)||typeof t?.[Symbol.iterator]=="function",J=`[ 	
\f\r]`,B=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,re=/-->/g,ae=/>/g,w=RegExp(`>|${J}(?:([^\\s"'>=/]+)(${J}*=${J}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),le=/'/g,ce=/"/g,he=/^(?:script|style|textarea|title)$/i,ee=t=>(e,...s)=>({_$litType$:t,strings:e,values:s}),p=ee(1),at=ee(2),lt=ee(3),A=Symbol.for("lit-noChange"),l=Symbol.for("lit-nothing"),pe=new WeakMap,T=k.createTreeWalker(k,129);function de(t,e){if(!X(t)||!t.hasOwnProperty("raw"))throw Error("invalid template strings array");return ie!==void 0?ie.createHTML(e):e}var $e=(t,e)=>{let s=t.length-1,n=[],o,i=e===2?"<svg>":e===3?"<math>":"",r=B;for(let u=0;u<s;u++){let a=t[u],h,c,d=-1,$=0;for(;$<a.length&&(r.lastIndex=$,c=r.exec(a),c!==null);)$=r.lastIndex,r===B?c[1]==="!--"?r=re:c[1]!==void 0?r=ae:c[2]!==void 0?(he.test(c[2])&&(o=RegExp("</"+c[2],"g")),r=w):c[3]!==void 0&&(r=w):r===w?c[0]===">"?(r=o??B,d=-1):c[1]===void 0?d=-2:(d=r.lastIndex-c[2].length,h=c[1],r=c[3]===void 0?w:c[3]==='"'?ce:le):r===ce||r===le?r=w:r===re||r===ae?r=B:(r=w,o=void 0);let v=r===w&&t[u+1].startsWith("/>")?" ":"";i+=r===B?a+Re:d>=0?(n.push(h),a.slice(0,d)+Z+a.slice(d)+b+v):a+b+(d===-2?u:v)}return[de(t,i+(t[s]||"<?>")+(e===2?"</svg>":e===3?"</math>":"")),n]},P=class t{constructor({strings:e,_$litType$:s},n){let o;this.parts=[];let i=0,r=0,u=e.length-1,a=this.parts,[h,c]=$e(e,s);if(this.el=t.createElement(h,n),T.currentNode=this.el.content,s===2||s===3){let d=this.el.content.firstChild;d.replaceWith(...d.childNodes)}for(;(o=T.nextNode())!==null&&a.length<u;){if(o.nodeType===1){if(o.hasAttributes())for(let d of o.getAttributeNames())if(d.endsWith(Z)){let $=c[r++],v=o.getAttribute(d).split(b),y=/([.?@])?(.*)/.exec($);a.push({type:1,index:i,name:y[2],strings:v,ctor:y[1]==="."?D:y[1]==="?"?V:y[1]==="@"?F:E}),o.removeAttribute(d)}else d.startsWith(b)&&(a.push({type:6,index:i}),o.removeAttribute(d));if(he.test(o.tagName)){let d=o.textContent.split(b),$=d.length-1;if($>0){o.textContent=I?I.emptyScript:"";for(let v=0;v<$;v++)o.append(d[v],R()),T.nextNode(),a.push({type:2,index:++i});o.append(d[$],R())}}}else if(o.nodeType===8)if(o.data===K)a.push({type:2,index:i});else{let d=-1;for(;(d=o.data.indexOf(b,d+1))!==-1;)a.push({type:7,index:i}),d+=b.length-1}i++}}static createElement(e,s){let n=k.createElement("template");return n.innerHTML=e,n}};function M(t,e,s=t,n){if(e===A)return e;let o=n!==void 0?s._$Co?.[n]:s._$Cl,i=j(e)?void 0:e._$litDirective$;return o?.constructor!==i&&(o?._$AO?.(!1),i===void 0?o=void 0:(o=new i(t),o._$AT(t,s,n)),n!==void 0?(s._$Co??=[])[n]=o:s._$Cl=o),o!==void 0&&(e=M(t,o._$AS(t,e.values),o,n)),e}var L=class{constructor(e,s){this._$AV=[],this._$AN=void 0,this._$AD=e,this._$AM=s}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(e){let{el:{content:s},parts:n}=this._$AD,o=(e?.creationScope??k).importNode(s,!0);T.currentNode=o;let i=T.nextNode(),r=0,u=0,a=n[0];for(;a!==void 0;){if(r===a.index){let h;a.type===2?h=new H(i,i.nextSibling,this,e):a.type===1?h=new a.ctor(i,a.name,a.strings,this,e):a.type===6&&(h=new z(i,this,e)),this._$AV.push(h),a=n[++u]}r!==a?.index&&(i=T.nextNode(),r++)}return T.currentNode=k,o}p(e){let s=0;for(let n of this._$AV)n!==void 0&&(n.strings!==void 0?(n._$AI(e,n,s),s+=n.strings.length-2):n._$AI(e[s])),s++}},H=class t{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(e,s,n,o){this.type=2,this._$AH=l,this._$AN=void 0,this._$AA=e,this._$AB=s,this._$AM=n,this.options=o,this._$Cv=o?.isConnected??!0}get parentNode(){let e=this._$AA.parentNode,s=this._$AM;return s!==void 0&&e?.nodeType===11&&(e=s.parentNode),e}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(e,s=this){e=M(this,e,s),j(e)?e===l||e==null||e===""?(this._$AH!==l&&this._$AR(),this._$AH=l):e!==this._$AH&&e!==A&&this._(e):e._$litType$!==void 0?this.$(e):e.nodeType!==void 0?this.T(e):ue(e)?this.k(e):this._(e)}O(e){return this._$AA.parentNode.insertBefore(e,this._$AB)}T(e){this._$AH!==e&&(this._$AR(),this._$AH=this.O(e))}_(e){this._$AH!==l&&j(this._$AH)?this._$AA.nextSibling.data=e:this.T(k.createTextNode(e)),this._$AH=e}$(e){let{values:s,_$litType$:n}=e,o=typeof n=="number"?this._$AC(e):(n.el===void 0&&(n.el=P.createElement(de(n.h,n.h[0]),this.options)),n);if(this._$AH?._$AD===o)this._$AH.p(s);else{let i=new L(o,this),r=i.u(this.options);i.p(s),this.T(r),this._$AH=i}}_$AC(e){let s=pe.get(e.strings);return s===void 0&&pe.set(e.strings,s=new P(e)),s}k(e){X(this._$AH)||(this._$AH=[],this._$AR());let s=this._$AH,n,o=0;for(let i of e)o===s.length?s.push(n=new t(this.O(R()),this.O(R()),this,this.options)):n=s[o],n._$AI(i),o++;o<s.length&&(this._$AR(n&&n._$AB.nextSibling,o),s.length=o)}_$AR(e=this._$AA.nextSibling,s){for(this._$AP?.(!1,!0,s);e!==this._$AB;){let n=oe(e).nextSibling;oe(e).remove(),e=n}}setConnected(e){this._$AM===void 0&&(this._$Cv=e,this._$AP?.(e))}},E=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(e,s,n,o,i){this.type=1,this._$AH=l,this._$AN=void 0,this.element=e,this.name=s,this._$AM=o,this.options=i,n.length>2||n[0]!==""||n[1]!==""?(this._$AH=Array(n.length-1).fill(new String),this.strings=n):this._$AH=l}_$AI(e,s=this,n,o){let i=this.strings,r=!1;if(i===void 0)e=M(this,e,s,0),r=!j(e)||e!==this._$AH&&e!==A,r&&(this._$AH=e);else{let u=e,a,h;for(e=i[0],a=0;a<i.length-1;a++)h=M(this,u[n+a],s,a),h===A&&(h=this._$AH[a]),r||=!j(h)||h!==this._$AH[a],h===l?e=l:e!==l&&(e+=(h??"")+i[a+1]),this._$AH[a]=h}r&&!o&&this.j(e)}j(e){e===l?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,e??"")}},D=class extends E{constructor(){super(...arguments),this.type=3}j(e){this.element[this.name]=e===l?void 0:e}},V=class extends E{constructor(){super(...arguments),this.type=4}j(e){this.element.toggleAttribute(this.name,!!e&&e!==l)}},F=class extends E{constructor(e,s,n,o,i){super(e,s,n,o,i),this.type=5}_$AI(e,s=this){if((e=M(this,e,s,0)??l)===A)return;let n=this._$AH,o=e===l&&n!==l||e.capture!==n.capture||e.once!==n.once||e.passive!==n.passive,i=e!==l&&(n===l||o);o&&this.element.removeEventListener(this.name,this,n),i&&this.element.addEventListener(this.name,this,e),this._$AH=e}handleEvent(e){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,e):this._$AH.handleEvent(e)}},z=class{constructor(e,s,n){this.element=e,this.type=6,this._$AN=void 0,this._$AM=s,this.options=n}get _$AU(){return this._$AM._$AU}_$AI(e){M(this,e)}},ve={M:Z,P:b,A:K,C:1,L:$e,R:L,D:ue,V:M,I:H,H:E,N:V,U:F,B:D,F:z},je=Q.litHtmlPolyfillSupport;je?.(P,H),(Q.litHtmlVersions??=[]).push("3.3.3");var me=(t,e,s)=>{let n=s?.renderBefore??e,o=n._$litPart$;if(o===void 0){let i=s?.renderBefore??null;n._$litPart$=o=new H(e.insertBefore(R(),i),i,void 0,s??{})}return o._$AI(t),o};var S={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},fe=t=>(...e)=>({_$litDirective$:t,values:e}),W=class{constructor(e){}get _$AU(){return this._$AM._$AU}_$AT(e,s,n){this._$Ct=e,this._$AM=s,this._$Ci=n}_$AS(e,s){return this.update(e,s)}update(e,s){return this.render(...s)}};var{I:ht}=ve;var ge=t=>t.strings===void 0;var Pe={},Ae=(t,e=Pe)=>t._$AH=e;var N=fe(class extends W{constructor(t){if(super(t),t.type!==S.PROPERTY&&t.type!==S.ATTRIBUTE&&t.type!==S.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!ge(t))throw Error("`live` bindings can only contain a single expression")}render(t){return t}update(t,[e]){if(e===A||e===l)return e;let s=t.element,n=t.name;if(t.type===S.PROPERTY){if(e===s[n])return A}else if(t.type===S.BOOLEAN_ATTRIBUTE){if(!!e===s.hasAttribute(n))return A}else if(t.type===S.ATTRIBUTE&&s.getAttribute(n)===e+"")return A;return Ae(t),e}});function Oe({view:t,after:e},{model:s,el:n,send:o},i=""){let r=["props","backdrop","help"].map($=>i+$),u=new Map,a=!1;function h(){a=!1;let[$,v,y]=r.map(g=>s.get(g));if(!Object.keys($).length)return;let O={props:$,backdrop:v,help:y,send:o,el:n,local:u,redraw:c};me(t(O),n),e?.(O)}function c(){a||queueMicrotask(h),a=!0}n.addEventListener("focusin",$=>{x($).dataset.lmSuppressShortcuts="true"});for(let $ of r)s.on(`change:${$}`,c);let d=new ResizeObserver(()=>{u.set("resized",!0),c()});return e&&d.observe(n),h(),()=>d.disconnect()}function _e(t,e){return{render({model:s,el:n}){return Oe({view:t,after:e},{model:s,el:n,send:(i,r={})=>s.send({intent:i,...r})})}}}function x(t){return t.target}function te(t){return`${(100*t).toFixed(2)}%`}var Ue={first:"M4 3v10M12 3 6 8l6 5z",back:"M10 3 5 8l5 5",play:"M5 3l8 5-8 5z",pause:"M5.5 3v10M10.5 3v10",forward:"M6 3l5 5-5 5",last:"M12 3v10M4 3l6 5-6 5z",stop:"M4 4h8v8H4z",undo:"M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7",redo:"M10 3l3 3-3 3M13 6H6.5a3.5 3.5 0 0 0 0 7H9",close:"M4 4l8 8M12 4l-8 8",ban:"M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM4.2 4.2l7.6 7.6",known:"M6.3 14h3.4M6 11.5C6 10 3.8 9 3.8 6.2a4.2 4.2 0 0 1 8.4 0C12.2 9 10 10 10 11.5z",rename:"M3 13l.7-3L11 2.7 13.3 5 6 12.3z"};function be(t,e,s,{off:n=!1,pressed:o}={}){return p`<button class="sv-icon" type="button" title=${e} aria-label=${e}
    aria-disabled=${n} aria-pressed=${o??l} @click=${()=>n||s()}
  ><svg viewBox="0 0 16 16" aria-hidden="true"><path d=${Ue[t]} /></svg></button>`}function f(t,e,{off:s=!1,primary:n=!1,hint:o}={}){return p`<button class="sv-button ${n?"sv-primary":""}" type="button"
    title=${o??l} aria-disabled=${s} @click=${()=>s||e()}>${t}</button>`}function m(t,e,s,n,{hint:o,name:i}={}){return p`<label class="sv-field" title=${o??l}>${t}
    <select aria-label=${i??t} @change=${r=>n(x(r).value)}>
      ${e.map(r=>p`<option value=${r.value} .selected=${N(r.value===s)}>${r.label}</option>`)}
    </select></label>`}function q({name:t,value:e,hint:s,list:n},o){let i=r=>o(x(r).value);return p`<input class="sv-text" type="text" spellcheck="false" autocomplete="off"
    aria-label=${t} placeholder=${s??l} list=${n??l} .value=${e}
    @change=${i} @keydown=${r=>r.key==="Enter"&&i(r)}>`}function C(t,e,s){return p`<div class="sv-heading">
    <span class="sv-title" role="heading" aria-level="3">${t}</span>
    <div class="sv-controls">${s}</div>
    ${Ie(t,e)}
  </div>`}function Ie(t,e){let s=n=>n.currentTarget.removeAttribute("open");return p`<details class="sv-help" @focusout=${s}
    @keydown=${n=>n.key==="Escape"&&s(n)}>
    <summary aria-label="Explain: ${t}" title="What is this?">?</summary><p>${e}</p>
  </details>`}async function Le(t,{el:e,local:s,redraw:n}){try{await navigator.clipboard.writeText(t),s.set("copied",[t,"Copied."])}catch{getSelection()?.selectAllChildren(e.querySelector(".sv-code")),s.set("copied",[t,"The code is selected: press Ctrl+C or \u2318C."])}n()}function ye(t,e,s,n){let[o,i]=n.local.get("copied")??[];return p`<div class="sv-row sv-file">
      ${f(e,()=>Le(t,n))}
      <span role="status">${o===t?i:""}</span>
    </div>
    <pre class="sv-code" tabindex="0" aria-label=${s}>${t}</pre>`}var De="Each subject needs a time and an event status. The time is how long they were followed. The status says whether that ended in the event, such as death or relapse. Any value that is not ticked means censored: free of the event when last seen.",Ve=[{value:"time",label:"a length of time"},{value:"dates",label:"two dates"}],Fe="The date up to which the data is complete. Those with no end date are censored then.",ze=[{value:"null",label:"as the dates show"},{value:"true",label:"day first"},{value:"false",label:"month first"}];function _(t,e){let s=t.map(n=>({value:n,label:n}));return e?[{value:"",label:e},...s]:s}function We({endpoints:t,endpoint:e},s){if(t.length<2)return l;let n=t.map((o,i)=>({value:String(i),label:o}));return e===null&&n.unshift({value:"",label:"your own"}),m("Endpoint",n,String(e??""),o=>s("use_endpoint",{place:Number(o)}))}function qe({columns:t,timeColumns:e,dateColumns:s,dayfirst:n,gaps:o,cutoff:i,unit:r,units:u},a){let h="start"in t,c=h?s:e,d=(g,U,Y)=>{let ne=t[U][Y]??"",Ne=Y?_(c.filter(G=>G!==t[U][0]),h&&i?"censor at the cutoff":"leave the row out"):_(c,ne?void 0:"choose\u2026"),Be=t[U].slice(0,Y);return m(g,Ne,ne,G=>a("set_columns",{role:U,names:[...Be,G]}))},$=g=>a("use_dates",{on:g==="dates"}),v=g=>a("set_dayfirst",{dayfirst:JSON.parse(g)}),y=g=>a("set_design",{time_unit:g}),O=g=>a("set_design",{cutoff:g.trim()});return p`
    ${s.length>1?m("Follow-up",Ve,h?"dates":"time",$):l}
    <div class="sv-pair">${h?[d("From","start",0),d("To","end",0)]:[d("Time","time",0),m("in",_(u,r?void 0:"unknown unit"),r,y,{name:"Unit of time"})]}</div>
    ${o?d("Where empty",h?"end":"time",1):l}
    ${h?p`<div class="sv-pair">
          <label class="sv-field" title=${Fe}>Cutoff ${q({name:"Cutoff",value:i,hint:"yyyy-mm-dd"},O)}</label>
          ${m("Order",ze,String(n),v,{name:"Date order"})}</div>`:l}`}function Ye({values:t,guessed:e},s){return t.length?p`<div class="sv-field sv-endings" role="group" aria-label="Values that mean the event">
      Event is
      <div>${t.map(({label:n,count:o,ticked:i,competes:r})=>p`<label>
          <input type="checkbox" aria-label=${n} .checked=${N(i)}
            @change=${u=>s("tick_event",{label:n,on:x(u).checked})}>
          <span>${n}</span><span class="sv-muted">(${o} ${i?"with the event":r?"competing":"censored"})</span>
        </label>`)}</div>
    </div>
    ${e?p`<div class="sv-notice sv-caution">The data does not say which value is the event. Check the tick.</div>`:l}`:l}function xe(t,e){let s=t.cutoff?"none: an end date is the event":"choose\u2026",n=_(t.eventColumns,t.event&&!t.cutoff?void 0:s);return p`${C("Outcome",De)}
    <div class="sv-questions">
      ${We(t,e)}${qe(t,e)}
      ${m("Event column",n,t.event,o=>e("set_event",{name:o}))}
      ${Ye(t,e)}
    </div>`}var we={adjust_for:"Look for what these columns do not explain already, such as age.",entry:"When a subject came under observation, if that was after time 0.",competing:"Values of the event column that rule the event out, such as another cause of death.",treatment:"A randomised arm. The search then asks who responds unusually to the treatment.",subject:"Rows with the same id become one subject."};function Ge({adjusted:t,entry:e,competing:s,treatment:n,subject:o,where:i}){return[t.length&&`adjusted for ${t.join(", ")}`,e.chosen&&"delayed entry",s.length&&"competing events",n.chosen&&`treatment by ${n.chosen}`,o.chosen&&`one row per ${o.chosen}`,...i].filter(Boolean).join("; ")}var Te=(t,e)=>p`<span class="sv-chosen"><span>${t}</span>${be("close",`Remove ${t}`,e)}</span>`;function Je(t,e){let s=(i,r,u)=>{let{names:a,chosen:h}=t[r],c=we[r];return m(i,_(a,u),h,d=>e({[r]:d}),{hint:c})},n=(i,r,u,a)=>{let h=_(a.filter($=>!u.includes($)),u.length?"add\u2026":"none"),c=$=>e({[r]:[...u,$]}),d=$=>u.filter(v=>v!==$);return p`<div class="sv-several">
      ${m(i,h,"",c,{hint:we[r]})}
      ${u.map($=>Te($,()=>e({[r]:d($)})))}
    </div>`},o=(i,r)=>{let u=t[r].join(" or "),a=[...new Set([...t.arms,u])].filter(Boolean),h=_(a,u?void 0:"choose\u2026");return m(i,h,u,c=>e({[r]:c}))};return p`<div class="sv-design-fields">
    <div>${n("Adjust for","adjust_for",t.adjusted,t.adjustable)}
      ${n("Competing","competing",t.competing,t.endings)}</div>
    <div>${s("Treatment","treatment","none")}
      ${t.treatment.chosen?[o("Control","control"),o("Treated","treated")]:l}</div>
    <div>${s("Entry","entry","all at time 0")}${s("Subject id","subject","one row each")}
      ${t.where.length?p`<div class="sv-several">${Te(t.where.join(", "),()=>e({where:null}))}</div>`:l}</div>
  </div>`}var Qe=({question:t,answers:e},s)=>p`<div class="sv-notice sv-suggestion"><span>${t}</span>
    ${e.map(({text:n,changes:o})=>f(n,()=>s(o)))}</div>`;function ke(t,{send:e,local:s,redraw:n}){let o=a=>{s.set("design",!0),e("set_design",a)},i=Ge(t),r=!!(s.get("design")??i);return p`<button type="button" class="sv-fold" aria-expanded=${r} @click=${()=>{s.set("design",!r),n()}}>
      <span class="sv-title">Study design</span>
      <span class="sv-muted">${i||"optional: adjustment, treatment, delayed entry, competing events, repeated rows"}</span>
    </button>
    <div class="sv-design">
      ${t.suggestions.map(a=>Qe(a,o))}
      ${r?Je(t,o):l}
    </div>`}var Ze="Rules are made from the ticked columns. Use only what was known when follow-up began: a column recorded later, such as the cause of death, gives the outcome away.";function Ke({name:t,label:e,kind:s,ticked:n,usable:o,reason:i},r){let u=a=>r("tick_features",{names:[t],on:x(a).checked});return p`<label class=${i?"sv-wide":l} title=${e?`${t}: ${e}`:t}>
    <input type="checkbox" aria-label=${t} aria-description=${i||s}
      .checked=${N(n)} ?disabled=${!o} @change=${u}>
    <span class="sv-name">${t}</span><span class="sv-muted">${i||s}</span>
  </label>`}function Me({listed:t,unlisted:e,ticked:s,total:n},o,i){let r=c=>()=>i("tick_features",{on:c}),a=p`${q({name:"Filter features",value:o,hint:"filter"},c=>i("filter_features",{text:c}))}
    ${f("All",r(!0))}${f("None",r(!1))}${f("As proposed",r(null))}`,h=e?`${e.toLocaleString("en")} more: filter by name to see them.`:"";return p`${C(`Features: ${s.toLocaleString("en")} of ${n.toLocaleString("en")}`,Ze,a)}
    <div class="sv-features" role="group" aria-label="Features">
      ${t.map(c=>Ke(c,i))}
      <span class="sv-wide sv-muted">${t.length?h:"No name matches the filter."}</span>
    </div>`}var Xe=t=>t.querySelector(".sv-path input").value;function Ee({examples:t,path:e},s,n,{send:o,el:i}){let r=()=>o("open_file",{path:Xe(i).replace(/^[\s"]+|[\s"]+$/g,"")});return p`<div class="sv-row sv-path">
      <label class="sv-field"><span class="sv-subtitle">Open a file</span>
        <input class="sv-text" spellcheck="false" autocomplete="off" .value=${e}
          placeholder="path: CSV, Excel, Parquet, Stata, SAS, SPSS, R or ARFF"
          @keydown=${u=>u.key==="Enter"&&r()}></label>
      ${f("Open",r)}
      <span class="sv-muted" role="status">${n||"or pick an example:"}</span>
    </div>
    <div class="sv-examples ${s===void 0?"":"sv-brief"}" role="group" aria-label="Examples">
      ${t.map(({name:u,about:a})=>p`<button type="button" title=${a} aria-pressed=${u===s}
            @click=${()=>o("open_example",{name:u})}><b>${u}</b><span>${a}</span></button>`)}
    </div>`}var Se="The share of subjects still free of the event as time passes, with its 95% band. Where events compete, it is the share who have had each. If it moves much faster or slower than you expect, the wrong value may be ticked as the event.",se=(t,e)=>t.flatMap((s,n)=>[`${s},${1-e[Math.max(n-1,0)]}`,`${s},${1-e[n]}`]),Ce=(t,e,s)=>p`<span class="sv-tick sv-tick-${t}" style="--sv-at: ${te(e)}">${s}</span>`;function et({name:t,times:e,estimate:s,lower:n,upper:o},i){let r=[...se(e,o),...se(e,n).reverse()];return p`<svg class="sv-preview sv-curve-${i}" viewBox="0 0 1 1" preserveAspectRatio="none"
    role="img" aria-label="Curve of ${t||"all subjects"}">
    <polygon points=${r.join(" ")} /><polyline points=${se(e,s).join(" ")} />
  </svg>`}function He(t){if(!t)return p`${C("Everyone's survival",Se)}<p class="sv-muted">It appears once the outcome can be read.</p>`;let{title:e,estimate:s,summary:n,alerts:o,axis:i,ticks:r,top:u,curves:a}=t,h=a.map(({name:c},d)=>c?p`<span class="sv-curve-key sv-curve-${d}" title=${c}>${c}</span>`:"");return p`${C(e,Se,h)}
    <div class="sv-scatter">
      <span class="sv-axis-title sv-axis-y">${s}</span>
      <div class="sv-plot"><div class="sv-track">
        ${a.map(et)}
        ${r.map(([c,d])=>Ce("x",c,d))}
        ${[0,.5,1].map(c=>Ce("y",c,`${Math.round(100*u*c)}%`))}
      </div></div>
      <span class="sv-axis-title sv-axis-x">${i}</span>
    </div>
    <div class="sv-preview-words">
      <p role="status">${n}</p>
      ${o.map(c=>p`<p class="sv-muted">${c}</p>`)}
    </div>`}var tt="Seal some subjects, chosen at random, until you press Reveal. They then give each subgroup a test that the search cannot have flattered.",st="You have searched these subjects already, so those held out now are not unseen, and will flatter whatever you learned from that search.";function nt(t,e){let n=[...new Set([0,.2,.3,.5,t??0])].sort().map(i=>({value:String(i),label:i?`${Math.round(100*i)}% for a final test`:"nobody"})),o=i=>e("set_holdout",{share:Number(i)});return m("Hold out",n,String(t??0),o,{hint:tt})}function ot({title:t,shape:e,sheet:s,sheets:n,problem:o,holdout:i},{props:{editing:r,busy:u},send:a}){let h=c=>a("open_sheet",{sheet:c});return p`<div class="sv-row">
    ${f(r?"Start":"Change set-up",()=>a(r?"start":"edit"),{primary:r,off:!!o,hint:o||void 0})}
    <span class="sv-subtitle sv-source">${t}</span><span class="sv-muted">${e}</span>
    ${r&&s!==null?m("Table",_(n),s,h):l}
    <span class="sv-summary" role="status">${u}</span>
    ${r?nt(i,a):l}
  </div>`}function it(t,e){let{props:s,send:n}=e;return p`${t.problem?p`<div class="sv-notice sv-caution" role="alert">${t.problem}</div>`:l}
    ${s.searched&&t.holdout?p`<div class="sv-notice sv-caution" role="status">${st}</div>`:l}
    <div class="sv-grid">
      <div>${xe(t.outcome,n)}</div>
      <div>${He(t.preview)}</div>
    </div>
    <div class="sv-setup-part">${ke(t.design,e)}</div>
    ${t.features.total?p`<div class="sv-setup-part sv-yields">${Me(t.features,s.filter,n)}</div>`:l}
    ${t.call?p`<div class="sv-call">${ye(t.call,"Copy as call","The equivalent call",e)}</div>`:l}`}function rt(t){let{editing:e,form:s,error:n,busy:o,picker:i}=t.props;return p`<div class="sv-setup" role="group" aria-label="Set-up" aria-busy=${!!o}>
    ${e&&i?Ee(i,s?.title,s?"":o,t):l}
    ${n?p`<div class="sv-notice sv-error" role="alert">${n}</div>`:l}
    ${s?ot(s,t):l}
    ${e&&s?it(s,t):l}
  </div>`}var os=_e(rt);export{os as default};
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
